#include "document.h"

#include <string.h>

bool recipe_add(recipe *r, const char *word)
{
    if (r->count == MOST_WORDS || strlen(word) >= WORD_SIZE)
        return false;
    memset(r->words[r->count], 0, WORD_SIZE);
    memcpy(r->words[r->count++], word, strlen(word));
    return true;
}

void recipe_start(recipe *r, const char *command, const char *operand)
{
    memset(r, 0, sizeof *r);
    recipe_add(r, command);
    recipe_add(r, operand);
}

static int find(const recipe *r, const char *flag)
{
    const size_t length = strlen(flag);
    for (int k = r->count - 1; k > 0; k--)
        if (strncmp(r->words[k], flag, length) == 0 && strchr("=", r->words[k][length]))
            return k;
    return -1;
}

const char *recipe_value(const recipe *r, const char *flag)
{
    const int k = find(r, flag);
    const char *end = k < 0 ? NULL : r->words[k] + strlen(flag);
    return end && *end ? end + 1 : end;
}

void recipe_set(recipe *r, const char *flag, const char *value)
{
    char word[WORD_SIZE] = "";
    if (value)
        snprintf(word, sizeof word, "%s%s%s", flag, *value ? "=" : "", value);
    if (value && find(r, flag) >= 0) {
        memcpy(r->words[find(r, flag)], word, sizeof word);
        return;
    }
    for (int k; (k = find(r, flag)) >= 0;) {
        memmove(r->words + k, r->words + k + 1, (size_t)(--r->count - k) * WORD_SIZE);
        memset(r->words[r->count], 0, WORD_SIZE);
    }
    if (value)
        recipe_add(r, word);
}

bool recipe_equals(const recipe *a, const recipe *b)
{
    return a->count == b->count && memcmp(a->words, b->words, (size_t)a->count * WORD_SIZE) == 0;
}

const char *recipe_file(const recipe *r)
{
    return r->count > 1 && strcmp(r->words[0], "plot") != 0 && r->words[1][0] != '-' ? r->words[1]
                                                                                     : NULL;
}
