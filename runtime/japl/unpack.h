/* Unpacking, for a value that may be of any type. */
#ifndef JP_UNPACK_H
#define JP_UNPACK_H

#include "japl/primitive.h"
#include "japl/sequence.h"

JP_PRIMITIVE JP_THROWS void jp_throw_count(int64_t given, int64_t wanted);
jp_ref jp_unpack_slowly(jp_value source, int64_t count);

/* A tuple or a list of `count` items: `source` itself if it is one. */
JP_INLINE_PRIMITIVE JP_REENTERS jp_tuple_ref jp_unpack(JP_STORED jp_value source, int64_t count) {
    bool fits = jp_value_shape(source) == JP_TUPLE && jp_tuple_length(source.as.ref) == count;
    return fits ? source.as.ref : jp_unpack_slowly(source, count);
}

#endif
