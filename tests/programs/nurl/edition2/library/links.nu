// except: mingw (Windows has no symbolic links for every user)
$ `stdlib/std/fs.nu`

@ links → !v IoErr {
    \ ( dir_create_all `kept/inside` )
    \ ( dir_create `removed` )
    \ ( fs_symlink `../kept` `removed/link` )
    \ ( fs_symlink `kept` `link` )
    ( nurl_println ( string_data \ ( fs_readlink `removed/link` ) ) ) // expect: ../kept
    \ ( dir_remove_all `removed` )
    \ ( dir_remove_all `link/` )
    ( nurl_print_int ( nurl_path_type `link` ) )
    ( nurl_println_int ( nurl_path_type `kept/inside` ) ) // expect: 02
    \ ( fs_readlink `kept` )
    @ !v IoErr { T 0 }
}

@ main → v {
    ?? ( links ) { T → {}  F error → ( nurl_println ( io_err_msg error ) ) } // expect: i/o error
}
