/* A map from strings to integers, behind an integer handle. It copies its keys. */
#ifndef NURL_MAP_H
#define NURL_MAP_H

#include "nurl/core.h"

NURL_BUILTIN NURL_STOPS int64_t nurl_map_new(const char *at);
NURL_BUILTIN void nurl_map_free(int64_t handle);
NURL_BUILTIN NURL_STOPS void nurl_map_put(int64_t handle, const char *key, int64_t value,
                                          const char *at);
NURL_BUILTIN NURL_PURE int64_t nurl_map_get(int64_t handle, const char *key);
NURL_BUILTIN NURL_PURE int64_t nurl_map_has(int64_t handle, const char *key);
NURL_BUILTIN void nurl_map_del(int64_t handle, const char *key);
NURL_BUILTIN NURL_PURE int64_t nurl_map_size(int64_t handle);

#endif
