// edition 2
// SQLite's C interface, as much of it as sqlite.jpl needs. A handle closes what it stands for, and
// a failure is a Result with SQLite's message.
$ `stdlib/core/string.nu`

& `sqlite3` @ sqlite3_open s path inout *v connection → i32
& `sqlite3` @ sqlite3_close_v2 *v connection → i32
& `sqlite3` @ sqlite3_errmsg *v connection → s
& `sqlite3` @ sqlite3_changes *v connection → i32
& `sqlite3` @ sqlite3_prepare_v2 *v connection s sql i32 size inout *v statement *v rest → i32
& `sqlite3` @ sqlite3_finalize *v statement → i32
& `sqlite3` @ sqlite3_db_handle *v statement → *v
& `sqlite3` @ sqlite3_step *v statement → i32
& `sqlite3` @ sqlite3_bind_null *v statement i32 index → i32
& `sqlite3` @ sqlite3_bind_int64 *v statement i32 index i value → i32
& `sqlite3` @ sqlite3_bind_double *v statement i32 index f value → i32
& `sqlite3` @ sqlite3_bind_text *v statement i32 index s text i32 size *v destructor → i32
& `sqlite3` @ sqlite3_column_count *v statement → i32
& `sqlite3` @ sqlite3_column_name *v statement i32 index → s
& `sqlite3` @ sqlite3_column_type *v statement i32 index → i32
& `sqlite3` @ sqlite3_column_int64 *v statement i32 index → i
& `sqlite3` @ sqlite3_column_double *v statement i32 index → f
& `sqlite3` @ sqlite3_column_text *v statement i32 index → s

: i32 OK 0
: i32 ROW 100
: i32 DONE 101
// As the destructor of a text, it has SQLite make its own copy.
: i TRANSIENT -1

pub : Connection { *v raw }
pub : Statement { *v raw }
pub : | Kind { Integer Float Text Null }

% Drop Connection { unsafe @ drop Connection self → v { ( sqlite3_close_v2 . self raw ) } }
% Drop Statement { unsafe @ drop Statement self → v { ( sqlite3_finalize . self raw ) } }

unsafe @ message *v connection → String { ( string_from ( sqlite3_errmsg connection ) ) }

unsafe @ checked Statement statement i32 status → !v String {
    ? == status OK { ^ @ !v String { T 0 } } {}
    @ !v String { F ( message ( sqlite3_db_handle . statement raw ) ) }
}

pub unsafe @ open s path → !Connection String {
    : ~ *v raw # *v 0
    : i32 status ( sqlite3_open path raw )
    : Connection connection @ Connection { raw }
    ? != status OK { ^ @ !Connection String { F ( message raw ) } } {}
    @ !Connection String { T connection }
}

pub @ close sink Connection connection → v {}

pub unsafe @ changes Connection connection → i32 { ( sqlite3_changes . connection raw ) }

pub unsafe @ prepare Connection connection s sql → !Statement String {
    : ~ *v raw # *v 0
    ? != ( sqlite3_prepare_v2 . connection raw sql -1 raw # *v 0 ) OK {
        ^ @ !Statement String { F ( message . connection raw ) }
    } {}
    @ !Statement String { T @ Statement { raw } }
}

pub @ finish sink Statement statement → v {}

// Whether there is another row.
pub unsafe @ step Statement statement → !b String {
    : i32 status ( sqlite3_step . statement raw )
    \ ( checked statement ? || == status ROW == status DONE OK status )
    @ !b String { T == status ROW }
}

pub unsafe @ bind_nil Statement statement i32 index → !v String {
    ( checked statement ( sqlite3_bind_null . statement raw index ) )
}

pub unsafe @ bind_integer Statement statement i32 index i value → !v String {
    ( checked statement ( sqlite3_bind_int64 . statement raw index value ) )
}

pub unsafe @ bind_float Statement statement i32 index f value → !v String {
    ( checked statement ( sqlite3_bind_double . statement raw index value ) )
}

pub unsafe @ bind_text Statement statement i32 index s text → !v String {
    ( checked statement ( sqlite3_bind_text . statement raw index text -1 # *v TRANSIENT ) )
}

pub unsafe @ width Statement statement → i32 { ( sqlite3_column_count . statement raw ) }

pub unsafe @ name_at Statement statement i32 index → s {
    ( sqlite3_column_name . statement raw index )
}

// A blob is read as text.
pub unsafe @ kind_at Statement statement i32 index → Kind {
    ?? ( sqlite3_column_type . statement raw index ) { 1 → Integer  2 → Float  5 → Null  _ → Text }
}

pub unsafe @ integer_at Statement statement i32 index → i {
    ( sqlite3_column_int64 . statement raw index )
}

pub unsafe @ float_at Statement statement i32 index → f {
    ( sqlite3_column_double . statement raw index )
}

pub unsafe @ text_at Statement statement i32 index → s {
    ( sqlite3_column_text . statement raw index )
}
