/* What reaches outside the program: input, the clock, and the modules `fs` and `os`. */
#ifndef JP_SYSTEM_H
#define JP_SYSTEM_H

#include "japl/primitive.h"

JP_API jp_value jp_read_line(jp_args args);
JP_API jp_value jp_clock(jp_args args);
JP_API jp_value jp_fs_read(jp_args args);
JP_API jp_value jp_fs_write(jp_args args);
JP_API jp_value jp_fs_exists(jp_args args);
JP_API jp_value jp_os_exit(jp_args args);
/* New copies of `os.args` and `os.env`. Bytes that are not UTF-8 become U+FFFD. */
JP_PRIMITIVE JP_ALLOCATES jp_strings_ref jp_os_args(void);
JP_PRIMITIVE JP_ALLOCATES jp_string_dict_ref jp_os_env(void);

#endif
