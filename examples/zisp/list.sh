#!/bin/sh
# Lists a stream of files in which a header such as ("notes.txt" 12) comes before each file's bytes.
while header=$(nifc translate - --from zisp --first 1 --to zisp) && [ -n "$header" ]; do
    size=${header##* }
    echo "$header has $(head -c "${size%)}" | wc -l) lines"
done
