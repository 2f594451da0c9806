// Assertions on doubles, vectors and statuses, on top of cmocka.
#pragma once

#include "common/random.h"
#include "common/vec.h"
#include "knotwork/knotwork.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define COUNT(array) (sizeof(array) / sizeof(array)[0])

/// Where the calls under test put their failures.
extern kw_error failure;

/// cmocka's own failures do not tell analysers that they never return.
_Noreturn KW_PRINTF(3, 4) void stop_test(const char *file, int line, const char *format, ...);

#define CHECK(condition, ...) ((condition) ? (void)0 : stop_test(__FILE__, __LINE__, __VA_ARGS__))
#define OK(call) CHECK((call) == KW_OK, "%s", failure.message)

/// The call fails with this status, and its message holds these words.
#define REFUSED(call, status, words) check_refusal(call, status, words, __FILE__, __LINE__)

/// These fail on NaN too.
#define AT_MOST(value, limit) check_at_most(value, limit, #value, __FILE__, __LINE__)
#define NEAR(a, b, tolerance) AT_MOST(fabs((a) - (b)), tolerance)
#define NEAR_POINT(a, b, tolerance) AT_MOST(kw_distance(a, b), tolerance)

void check_refusal(kw_status got, kw_status wanted, const char *words, const char *file, int line);
void check_at_most(double value, double limit, const char *text, const char *file, int line);

static inline kw_vec3 xyz(double x, double y, double z)
{
    return (kw_vec3){x, y, z};
}

// These last until the program ends, so that tests need not free them.
void *scratch(size_t count, size_t size);
kw_curve *keep_curve(kw_curve *curve);
kw_surface *keep_surface(kw_surface *surface);
kw_model *keep_model(kw_model *model);
kw_mesh *keep_mesh(kw_mesh *mesh);

/// A path in a folder that is removed when the program ends.
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *content);
