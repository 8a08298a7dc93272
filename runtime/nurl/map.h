/* A map from strings to integers, behind an integer handle. It copies its keys. */
#ifndef NURL_MAP_H
#define NURL_MAP_H

#include "nurl/core.h"

int64_t nurl_map_new(const char *at);
void nurl_map_free(int64_t handle);
void nurl_map_put(int64_t handle, const char *key, int64_t value, const char *at);
int64_t nurl_map_get(int64_t handle, const char *key);
int64_t nurl_map_has(int64_t handle, const char *key);
void nurl_map_del(int64_t handle, const char *key);
int64_t nurl_map_size(int64_t handle);

#endif
