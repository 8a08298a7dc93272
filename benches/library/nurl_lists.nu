// The loop of nurl_lists.jpl.
$ `kernels`

@ main → v {
    : [f weights [ f | 0.125 0.25 0.5 0.0625 0.03125 0.015625 0.0078125 0.0078125 ]
    : [f window [ f | 0.0 0.0 0.0 0.0 0.0 0.0 0.0 0.0 ]
    : ~ i state 1
    : ~ f mean 0.0
    : ~ i round 0
    ~ < round 60000000 {
        = state ( step state )
        = . window & round 7 ( fraction state )
        = mean ( blend mean ( dot weights window ) 0.001 )
        = round + round 1
    }
    ( printf `%ld %ld\n` state # i * mean 1000000.0 )
}
