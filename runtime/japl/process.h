/* What `os.run` and `os.call` need of C. */
#ifndef JP_PROCESS_H
#define JP_PROCESS_H

#include "japl/primitive.h"

/* Runs a program to its end. The arguments start with its name. With nil for input, it shares this
 * program's. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_handle_ref jp_process_run(jp_list_ref arguments,
                                                                 JP_NULLABLE jp_bytes_ref input,
                                                                 bool shares_output);
JP_PRIMITIVE int64_t jp_process_code(jp_handle_ref process);
/* Each of these gives its bytes once. */
JP_PRIMITIVE JP_ALLOCATES jp_bytes_ref jp_process_output(jp_handle_ref process);
JP_PRIMITIVE JP_ALLOCATES jp_bytes_ref jp_process_errors(jp_handle_ref process);

#endif
