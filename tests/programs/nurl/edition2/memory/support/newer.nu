// edition 2
@ newer_label i n → s { ? == n 0 `zero` ( nurl_str_int n ) }
@ newer_length sink s text → i { ( nurl_str_len text ) }
