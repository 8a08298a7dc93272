// Owned strings, which are made, kept in structs, borrowed and dropped with no word from the program.

: Account { s name  s address  i balance }

@ padded i number → s {
    : s digits ( nurl_str_int number )
    ? < number 1000 ( nurl_str_cat ( nurl_str_slice `0000` 0 - 4 ( nurl_str_len digits ) ) digits ) digits
}

@ account i number → Account {
    : s name ( nurl_str_cat `user` ( padded % number 5000 ) )
    @ Account { name ( nurl_str_cat3 name `@` ? == % number 3 0 `example.org` `mail.example.com` ) * number 7 }
}

@ domain s address → s { ( nurl_str_slice address + ( nurl_str_find address `@` ) 1 100 ) }
@ later s a s b → s { ? > ( nurl_str_cmp a b ) 0 a b }

@ main → i {
    : ~ s last ``
    : ~ i length 0
    : ~ i number 0
    ~ < number 2000000 {
        : Account a ( account number )
        : s line ( nurl_str_cat4 . a name `:` ( domain . a address ) ( nurl_str_int . a balance ) )
        = length + length ( nurl_str_len line )
        = last ( later last line )
        = number + number 1
    }
    ( printf `%ld %s\n` length last )
    ^ 0
}
