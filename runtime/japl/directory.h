/* What the module `fs` asks about paths, and does to them. */
#ifndef JP_DIRECTORY_H
#define JP_DIRECTORY_H

#include "japl/primitive.h"

/* The answer is no for a path that cannot be asked about. */
JP_PRIMITIVE JP_ALLOCATES bool jp_fs_is_file(jp_string_ref path);
JP_PRIMITIVE JP_ALLOCATES bool jp_fs_is_directory(jp_string_ref path);
JP_PRIMITIVE JP_ALLOCATES bool jp_fs_is_link(jp_string_ref path);
/* A link that leads nowhere counts too. */
JP_PRIMITIVE JP_ALLOCATES bool jp_fs_is_present(jp_string_ref path);
/* Bytes that are equal for all paths to one file, or nil if the system cannot tell. */
JP_PRIMITIVE JP_ALLOCATES JP_NULLABLE jp_bytes_ref jp_fs_identity(jp_string_ref path);

JP_PRIMITIVE JP_RAISES jp_natural jp_fs_size(jp_string_ref path);
JP_PRIMITIVE JP_RAISES double jp_fs_modified(jp_string_ref path);
/* The names in a directory, in no order. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_strings_ref jp_fs_list(jp_string_ref path);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_current_directory(void);

JP_PRIMITIVE JP_RAISES void jp_change_directory(jp_string_ref path);
JP_PRIMITIVE JP_RAISES void jp_fs_make_directory(jp_string_ref path, bool is_private);
JP_PRIMITIVE JP_RAISES void jp_fs_remove_directory(jp_string_ref path);
JP_PRIMITIVE JP_RAISES void jp_fs_remove(jp_string_ref path);
JP_PRIMITIVE JP_RAISES void jp_fs_rename(jp_string_ref source, jp_string_ref target);
JP_PRIMITIVE JP_RAISES void jp_fs_copy_permissions(jp_string_ref source, jp_string_ref target);

#endif
