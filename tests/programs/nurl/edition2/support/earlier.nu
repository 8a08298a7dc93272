// edition 1.1
@ break u pub → u { + pub 250 }
@ print_line i n → v { ( nurl_print_int n ) }
