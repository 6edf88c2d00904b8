/* Numbers to and from text. */
#include "support.h"

#include <math.h>
#include <string.h>

static void fractions_are_read_as_typed(void **state) {
    const struct {
        const char *text;
        cs_ratio value;
    } cases[] = {{"3.4", {17, 5}}, {"10/3", {10, 3}}, {"1e6", {1000000, 1}}, {"2^20", {1 << 20, 1}},
                 {".5", {1, 2}},   {"25e-2", {1, 4}}, {"1.5/0.5", {3, 1}}};
    for (size_t i = 0; i < CS_COUNT(cases); i++) {
        cs_ratio value;
        assert_true(cs_parse_ratio(cases[i].text, &value));
        assert_memory_equal(&value, &cases[i].value, sizeof value);
    }
}

static void other_text_is_no_number(void **state) {
    const char *cases[] = {"",    ".",     "-1",   "nan",  "inf",  "1e",   "10x",
                           "1/0", "1/2/3", "0x10", "1e30", "2^64", "1e-30"};
    cs_ratio value;
    for (size_t i = 0; i < CS_COUNT(cases); i++)
        assert_false(cs_parse_ratio(cases[i], &value));
}

static void spellings_read_back(void **state) {
    uint64_t seed = 3;
    for (int round = 0; round < 20000; round++) {
        uint64_t a = random_below(&seed, UINT64_MAX), b = random_below(&seed, UINT64_MAX);
        cs_u128 count = ((cs_u128)a << 64 | b) >> round % 128, read_count;
        assert_true(cs_parse_count(cs_spell_count(count).text, &read_count) && read_count == count);

        cs_ratio ratio, read_ratio;
        REQUIRE(cs_ratio_of(a >> round % 64, round % 2 ? (b >> round % 61) | 1 : 100000, &ratio));
        assert_true(cs_parse_ratio(cs_spell_ratio(ratio).text, &read_ratio));
        assert_memory_equal(&ratio, &read_ratio, sizeof ratio);

        double real, read_real;
        memcpy(&real, &a, sizeof real);
        real = isfinite(real) && round % 2 ? real : (double)(b % 1000000) / 1000;
        assert_true(cs_parse_real(cs_spell_real(real).text, &read_real) && read_real == real);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(fractions_are_read_as_typed),
                                       cmocka_unit_test(other_text_is_no_number),
                                       cmocka_unit_test(spellings_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
