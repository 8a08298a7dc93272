$ `resource`
$ `stdlib/core/vec`

@ main → v {}
@ name Resource resource → s { . resource name }
@ touch Resource resource → i { : i k 0  = . . resource cells k + . . resource cells k 1 }
@ pass Resource resource → Resource { resource }
@ swap [Resource both → v {
    : i k 0
    : i last 1
    : Resource first . both k
    = . both k . both last
    = . both last first
}
@ leave_alone [Resource all → v { ? F { ( swap all ) } {} }
@ drop_count → i { dropped }
@ release *i pointer → b { ( nurl_free pointer )  != pointer 0 }
@ push ( Vec s ) words s word → v { ( vec_push [s] words word ) }
@ finish ( Vec s ) words → v { ( vec_each [s] words nurl_print_str )  ( vec_free [s] words ) }
