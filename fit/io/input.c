#include "io/input.h"

#include <stdlib.h>

void kw_input_describe(kw_input *input, kw_input_kind kind, const char *format, ...)
{
    input->kind = kind;
    va_list values;
    va_start(values, format);
    vsnprintf(input->description, sizeof input->description, format, values);
    va_end(values);
}

void kw_input_destroy(kw_input *input)
{
    if (!input)
        return;
    kw_model_destroy(input->model);
    kw_arena_free(&input->arena);
    free(input);
}

kw_input_kind kw_input_get_kind(const kw_input *input)
{
    return input->kind;
}

const char *kw_input_description(const kw_input *input)
{
    return input->description;
}

const kw_notes *kw_input_notes(const kw_input *input)
{
    return &input->notes;
}

const kw_model *kw_input_model(const kw_input *input)
{
    return input->model;
}

const kw_grid *kw_input_grid(const kw_input *input)
{
    return input->kind == KW_INPUT_GRID ? &input->grid : NULL;
}

const kw_points *kw_input_points(const kw_input *input)
{
    return input->kind == KW_INPUT_POINTS ? &input->points : NULL;
}

const kw_points *kw_input_block(const kw_input *input, size_t index)
{
    return index < input->block_count ? &input->blocks[index] : NULL;
}

const char *kw_input_label(const kw_input *input, int axis)
{
    return (unsigned)axis < 3 && input->labels[axis].text[0] ? input->labels[axis].text : NULL;
}
