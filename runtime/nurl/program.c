#include "nurl/program.h"

#include "nifc_input.h"
#include "nifc_output.h"

void nurl_open_streams(bool shares_stdin, bool shares_stdout) {
    static const nurl_output output = {nifc_print,       nifc_print_byte, nifc_flush,
                                       nifc_print_error, nifc_report,     nifc_close_output};
    static const nurl_input input = {nifc_take_byte, nifc_take_input, nifc_take_line,
                                     nifc_give_back};
    nifc_open_output();
    nurl_streams.output = &output;
    nurl_streams.owns_stdout = !shares_stdout;
    if (!shares_stdin) nurl_streams.input = &input;
}
