/* Reading open files, as bytes and as text. A negative count means all that is left. At the end of
 * the file each function gives something empty. */
#ifndef JP_FILE_READ_H
#define JP_FILE_READ_H

#include "japl/primitive.h"

JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_bytes_ref jp_file_read_bytes(jp_handle_ref file,
                                                                    int64_t count);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_bytes_ref jp_file_read_bytes_line(jp_handle_ref file);

/* Text is UTF-8, and CRLF reads as LF. The count is of the characters that result. */
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_file_read_text(jp_handle_ref file,
                                                                    int64_t count);
JP_PRIMITIVE JP_RAISES JP_ALLOCATES jp_string_ref jp_file_read_text_line(jp_handle_ref file);

#endif
