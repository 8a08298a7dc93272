// edition 1.1
$ `newer.nu`

: Point { i x  i y }

@ older_label i n → s { ? < n 0 `negative` ( nurl_str_cat `#` ( newer_label n ) ) }
@ older_sign i n → s { ? < n 0 `-` `+` }
: ~ s kept ``
@ older_keep s text → v { = kept text }
@ older_kept → s { kept }
@ older_point i n → Point { @ Point { n ( newer_length ( nurl_str_int n ) ) } }
