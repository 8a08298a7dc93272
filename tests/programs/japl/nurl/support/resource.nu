: Resource { s name  [i cells }
: ~ i dropped 0

% Drop Resource {
    @ drop Resource self → v {
        = dropped + dropped 1
        ? ( nurl_str_starts . self name `loud` ) { ( printf `drop %s\n` . self name ) } {}
    }
}
