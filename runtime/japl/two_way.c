#include "japl/two_way.h"

/* Where the suffix of `part` starts that sorts last, or first if `order` is -1, and its period. */
static ptrdiff_t jp_extreme_suffix(const char *part, ptrdiff_t size, ptrdiff_t step, int order,
                                   ptrdiff_t *period) {
    ptrdiff_t best = 0, rival = 1, same = 0;
    *period = 1;
    while (rival + same < size) {
        int lead = order * (part[(rival + same) * step] - part[(best + same) * step]);
        if (lead == 0 && ++same < *period) continue;
        if (lead > 0) {
            best = rival++;
            *period = 1;
        } else if (lead < 0) {
            rival += same + 1;
            *period = rival - best;
        } else {
            rival += *period;
        }
        same = 0;
    }
    return best;
}

/* The first index from `start` at which two runs of bytes differ, or `end`. */
static ptrdiff_t jp_first_difference(const char *a, const char *b, ptrdiff_t start, ptrdiff_t end,
                                     ptrdiff_t step) {
    while (start < end && a[start * step] == b[start * step])
        start++;
    return start < end ? start : end;
}

ptrdiff_t jp_two_way_find(const char *text, ptrdiff_t text_size, const char *part, ptrdiff_t size,
                          ptrdiff_t step) {
    /* The later of the two extreme suffixes cuts the part so that no shift below skips a match. */
    ptrdiff_t period, other_period;
    ptrdiff_t cut = jp_extreme_suffix(part, size, step, 1, &period);
    ptrdiff_t other_cut = jp_extreme_suffix(part, size, step, -1, &other_period);
    if (other_cut > cut) {
        cut = other_cut;
        period = other_period;
    }
    bool is_periodic =
        cut == 0 || jp_first_difference(part, part + period * step, 0, cut, step) == cut;
    if (!is_periodic) period = (cut > size - cut ? cut : size - cut) + 1;

    /* After a shift by the period, the first `known` bytes of a periodic part still match. */
    ptrdiff_t known = 0;
    for (ptrdiff_t at = 0; at <= text_size - size;) {
        const char *window = text + at * step;
        ptrdiff_t right = jp_first_difference(part, window, cut > known ? cut : known, size, step);
        if (right < size) {
            at += right - cut + 1;
            known = 0;
        } else if (jp_first_difference(part, window, known, cut, step) < cut) {
            at += period;
            known = is_periodic ? size - period : 0;
        } else {
            return at;
        }
    }
    return -1;
}
