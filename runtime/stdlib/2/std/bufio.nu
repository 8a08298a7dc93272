// The lines of a file of any size, or of standard input. A read that fails panics.

$ `stdlib/std/fs.nu`

// Its copies share one position, and the last of them closes the file.
: BufReader { File file }

@ bufreader_open s path → !BufReader IoErr {
    : File file \ ( file_open path )
    @ !BufReader IoErr { T @ BufReader { file } }
}

@ bufreader_stdin → BufReader { @ BufReader { ( __file_of 0 ) } }

// Replaces the contents of `line` by the next line, with the line break that it has. At the end of
// the input that leaves it empty, and gives `F`.
@ bufreader_read_line_raw BufReader reader String line → b {
    ( string_clear line )
    : ~ i line_feed -1
    ~ < line_feed 0 {
        : ( Slice u ) waiting ?? ( __file_peek . reader file ) {
            T bytes → bytes
            F _ → ( nurl_panic `cannot read a line` )
        }
        ? == . waiting len 0 { break } {}
        = line_feed ( nurl_memmem_range # s . waiting data . waiting len `\n` 1 )
        : i taken ? < line_feed 0 . waiting len + line_feed 1
        ( string_push_bytes line . waiting data taken )
        ( __file_advance . reader file taken )
    }
    ! ( string_is_empty line )
}

// The same without the `\n` or `\r\n`.
@ bufreader_read_line_into BufReader reader String line → b {
    ? ! ( bufreader_read_line_raw reader line ) { ^ F } {}
    ( __drop_final line 10 )
    ( __drop_final line 13 )
    T
}

@ __drop_final String line i char → v {
    : i last - ( string_len line ) 1
    ? == ( string_get line last ) char ( string_truncate line last ) {}
}

@ bufreader_read_line BufReader reader → ?String {
    : String line ( string_new )
    ? ( bufreader_read_line_into reader line ) @ ?String { T line } @ ?String { F }
}

// Whether a read has come to the end.
@ bufreader_eof BufReader reader → b { ( file_eof . reader file ) }

// Closes the file now. Every copy is then at the end.
@ bufreader_close BufReader reader → v { ( file_close . reader file ) }
