#include "arguments.h"

#include "common/try.h"
#include "flags.h"
#include "pipeline/suggestion.h"

#include <string.h>

static bool accepts(const command *chosen, const flag *f)
{
    return f->id == FLAG_HELP || f->id == FLAG_STRICT || !chosen->flags ||
           options_hold(chosen->flags, f->id);
}

static kw_status find_flag(const command *chosen, const char *name, const flag **found,
                           kw_error *error)
{
    if (strcmp(name, "-o") == 0 || strcmp(name, "-h") == 0)
        name = flag_name(name[1] == 'o' ? FLAG_OUTPUT : FLAG_HELP);
    if ((*found = flag_named(name)))
        return accepts(chosen, *found)
                   ? KW_OK
                   : KW_FAIL(error, KW_ERROR_ARGUMENT, "%s does not take %s", chosen->name, name);
    suggestion near = {0};
    for (const flag_group *group = flag_groups; group->title; group++)
        for (const flag *f = group->flags; f->name; f++)
            if (accepts(chosen, f))
                suggestion_offer(&near, name + strspn(name, "-"), f->name + 2);
    if (near.best)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "there is no flag %s; did you mean --%s?", name,
                       near.best);
    return KW_FAIL(error, KW_ERROR_ARGUMENT, "there is no flag %s", name);
}

// Takes "--name", "--name=value" or "--name value", and moves `words` past it.
static kw_status take_flag(const command *chosen, const char *const **words, settings *s,
                           kw_error *error)
{
    const char *word = *(*words)++, *equals = strchr(word, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const flag *f;
    KW_TRY(find_flag(chosen, name, &f, error));

    const char *value = equals ? equals + 1 : NULL;
    if (value && !f->value)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s takes no value", name);
    if (!value && f->value && f->value[0] != '[') {
        const bool missing = !**words || strncmp(**words, "--", 2) == 0;
        if (missing && f->id != FLAG_DEVICE)
            return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s needs a value: %s", name, f->value);
        value = missing ? "list" : *(*words)++;
    }
    return flag_take(f, name, value, &s->request, error);
}

static bool is_flag(const command *chosen, const char *word)
{
    if (word[0] != '-' || word[1] == '\0')
        return false;
    return !chosen->takes_formulas || word[1] == '-' || strcmp(word, "-o") == 0 ||
           strcmp(word, "-h") == 0;
}

kw_status arguments_parse(const command *chosen, const char *const *words, pool *storage,
                          settings *s, kw_error *error)
{
    *s = settings_defaults(chosen->job);
    text_list *operands = &s->request.inputs;
    bool flags_ended = false;
    while (*words && !s->help) {
        if (s->request.given_count == MOST_ITEMS || operands->count == MOST_ITEMS)
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "a command takes at most %d flags and %d files", MOST_ITEMS, MOST_ITEMS);
        if (flags_ended || !is_flag(chosen, *words))
            operands->items[operands->count++] = *words++;
        else if (strcmp(*words, "--") == 0)
            flags_ended = *words++ != NULL;
        else
            KW_TRY(take_flag(chosen, &words, s, error));
    }
    if (s->help)
        return KW_OK;
    if (operands->count < chosen->least_operands)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%s needs %s", chosen->name, chosen->operands);
    if (operands->count > chosen->most_operands)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "\"%s\" is one file too many; an output needs -o before it",
                       operands->items[chosen->most_operands]);
    s->request.keep_data =
        s->open_window || s->view.data_points || s->view.colouring == KW_COLOUR_RESIDUAL;
    s->request.fit.uncertainty |= s->view.colouring == KW_COLOUR_STD_ERROR;
    return flags_resolve(&s->request, storage, error);
}
