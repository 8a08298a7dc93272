// Files and directories. What can fail gives an `IoErr`.

$ `stdlib/std/bytes.nu`
$ `stdlib/std/path.nu`
$ `stdlib/std/rc.nu`

// The cause of the system's latest failure.
@ __io_error → IoErr {
    ?? ( nurl_errno_kind ) {
        0 → @ IoErr { NotFound }
        1 → @ IoErr { PermissionDenied }
        2 → @ IoErr { AlreadyExists }
        3 → @ IoErr { Interrupted }
        _ → @ IoErr { Other }
    }
}

@ __io_outcome b succeeded → !v IoErr {
    ? succeeded @ !v IoErr { T 0 } @ !v IoErr { F ( __io_error ) }
}

// ── Whole files ──

@ read_file s path → !String IoErr {
    : s text ( nurl_read_file_bytes path )
    ? == # i text 0 { ^ @ !String IoErr { F ( __io_error ) } } {}
    @ !String IoErr { T ( string_from_bytes # *u text ( nurl_last_bytes_len ) ) }
}

@ read_file_bytes s path → !( Vec u ) IoErr {
    : s text ( nurl_read_file_bytes path )
    ? == # i text 0 { ^ @ !( Vec u ) IoErr { F ( __io_error ) } } {}
    : ( Vec u ) bytes ( vec_new [u] )
    ( __bytes_append bytes # *u text ( nurl_last_bytes_len ) )
    @ !( Vec u ) IoErr { T bytes }
}

@ __write s path ( Slice u ) bytes s mode → !v IoErr {
    ( __io_outcome == ( nurl_write_file_bytes path # s . bytes data . bytes len mode ) 0 )
}

@ write_file s path s text → !v IoErr { ( __write path ( slice_of_str text ) `wb` ) }
@ append_file s path s text → !v IoErr { ( __write path ( slice_of_str text ) `ab` ) }

@ write_file_bytes s path ( Vec u ) bytes → !v IoErr {
    ( __write path ( slice_from_vec [u] bytes ) `wb` )
}

@ append_file_bytes s path ( Vec u ) bytes → !v IoErr {
    ( __write path ( slice_from_vec [u] bytes ) `ab` )
}

// ── Names ──

// A directory counts too.
@ file_exists s path → b { != ( nurl_file_exists path ) 0 }

// 0 for nothing, 1 for a file, 2 for a directory and 3 for a symbolic link.
@ nurl_path_type s path → i {
    ? ( __nurl_is_link path ) 3 ? ( __nurl_is_directory path ) 2 ? ( file_exists path ) 1 0
}

@ file_size s path → !i IoErr {
    : i size ( nurl_file_size path )
    ? < size 0 @ !i IoErr { F ( __io_error ) } @ !i IoErr { T size }
}

@ file_delete s path → !v IoErr { ( __io_outcome ( __nurl_unlink path ) ) }

// Replaces a file that has the new name.
@ fs_rename s from s to → !v IoErr { ( __io_outcome ( __nurl_rename from to ) ) }

// These two fail on Windows.
@ fs_symlink s target s path → !v IoErr { ( __io_outcome ( __nurl_make_link target path ) ) }

@ fs_readlink s path → !String IoErr {
    : ( Vec u ) target ( vec_new [u] )
    : ~ i length 0
    ~ == length ( vec_len [u] target ) {
        ( vec_resize_zeroed [u] target + * length 2 256 )
        = length ( __nurl_read_link path # *v ( vec_data [u] target ) ( vec_len [u] target ) )
    }
    ? < length 0 { ^ @ !String IoErr { F ( __io_error ) } } {}
    @ !String IoErr { T ( string_from_bytes ( vec_data [u] target ) length ) }
}

// ── Directories ──

@ dir_create s path → !v IoErr { ( __io_outcome == ( nurl_dir_create path ) 0 ) }

// Also makes the parents that are missing. The directory may be there already.
@ dir_create_all s path → !v IoErr {
    : String parent ( path_dirname path )
    : b is_shorter < ( string_len parent ) ( __text_length path )
    ? && is_shorter ! ( file_exists ( string_data parent ) ) {
        \ ( dir_create_all ( string_data parent ) )
    } {}
    : !v IoErr outcome ( dir_create path )
    ? ( __nurl_is_directory path ) @ !v IoErr { T 0 } outcome
}

// The directory must be empty.
@ dir_remove s path → !v IoErr { ( __io_outcome == ( nurl_dir_remove path ) 0 ) }

// Removes a file, or a directory with all that is in it. It follows no symbolic link.
@ dir_remove_all s path → !v IoErr {
    // With a final separator, the system would look through a link.
    : ~ i length ( __text_length path )
    ~ && > length 1 == ( nurl_str_get path - length 1 ) 47 { = length - length 1 }
    : s entry ( nurl_str_slice path 0 length )
    ? || ( __nurl_is_link entry ) ! ( __nurl_is_directory entry ) { ^ ( file_delete entry ) } {}
    : ( Vec String ) names \ ( dir_list entry )
    ~ name names { \ ( dir_remove_all ( nurl_str_cat3 entry `/` ( string_data name ) ) ) }
    ( dir_remove entry )
}

// The names in the system's order, without `.` and `..`.
@ dir_list s path → !( Vec String ) IoErr {
    : i listing ( nurl_dir_list_open path )
    ? == listing 0 { ^ @ !( Vec String ) IoErr { F ( __io_error ) } } {}
    : ( Vec String ) names ( vec_new [String] )
    ~ T {
        : s name ( nurl_dir_list_next listing )
        ? == # i name 0 { break } {}
        ( vec_push [String] names ( string_from name ) )
    }
    ( nurl_dir_list_close listing )
    @ !( Vec String ) IoErr { T names }
}

// ── Reading a file in parts ──

// Its copies share one position, and the last of them closes the file.
: File { ( Rc __Stream ) stream }

// The bytes of `buffer` from `start` on have been read and not yet given out.
: __Stream { i descriptor  ( Vec u ) buffer  i start  b has_ended }

% Drop __Stream {
    @ drop __Stream stream → v { ( __nurl_close_after_reading . stream descriptor ) }
}

: i __BUFFER_SIZE 65536

@ __file_of i descriptor → File {
    : ( Vec u ) buffer ( vec_with_cap [u] __BUFFER_SIZE )
    @ File { ( rc_new [__Stream] @ __Stream { descriptor buffer 0 F } ) }
}

// The bytes that are waiting, after one read if there were none. They are empty at the end.
@ __file_peek File file → !( Slice u ) IoErr {
    : *__Stream stream ( rc_ptr [__Stream] . file stream )
    : *u bytes ( vec_data [u] . stream buffer )
    ? && == . stream start ( vec_len [u] . stream buffer ) ! . stream has_ended {
        : i count ( __nurl_read_some . stream descriptor # *v bytes __BUFFER_SIZE )
        ? < count 0 { ^ @ !( Slice u ) IoErr { F ReadFailed } } {}
        ( vec_set_len [u] . stream buffer count )
        = . stream start 0
        = . stream has_ended == count 0
    } {}
    : i waiting - ( vec_len [u] . stream buffer ) . stream start
    @ !( Slice u ) IoErr { T @ ( Slice u ) { # *u + # i bytes . stream start waiting } }
}

@ __file_advance File file i count → v {
    : *__Stream stream ( rc_ptr [__Stream] . file stream )
    = . stream start + . stream start count
}

@ file_open s path → !File IoErr {
    : i descriptor ( __nurl_open_to_read path )
    ? < descriptor 0 @ !File IoErr { F ( __io_error ) } @ !File IoErr { T ( __file_of descriptor ) }
}

// `count` bytes, or fewer at the end.
@ file_read_chunk File file i count → !( Vec u ) IoErr {
    : ( Vec u ) chunk ( vec_new [u] )
    ~ < ( vec_len [u] chunk ) count {
        : ( Slice u ) waiting \ ( __file_peek file )
        ? == . waiting len 0 { break } {}
        : i wanted - count ( vec_len [u] chunk )
        : i taken ? < wanted . waiting len wanted . waiting len
        ( __bytes_append chunk . waiting data taken )
        ( __file_advance file taken )
    }
    @ !( Vec u ) IoErr { T chunk }
}

// Whether a read has come to the end.
@ file_eof File file → b { . ( rc_get [__Stream] . file stream ) has_ended }

// Closes the file now. Every copy is then at the end.
@ file_close File file → v {
    ( rc_set [__Stream] . file stream @ __Stream { -1 ( vec_new [u] ) 0 T } )
}
