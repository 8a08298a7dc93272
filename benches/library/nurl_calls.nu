// The loop of nurl_calls.jpl.
$ `kernels`

@ main → v {
    : ~ i state 1
    : ~ f mean 0.0
    : ~ i round 0
    ~ < round 150000000 {
        = state ( step state )
        = mean ( blend mean ( fraction state ) 0.001 )
        = round + round 1
    }
    ( printf `%ld %ld\n` state # i * mean 1000000.0 )
}
