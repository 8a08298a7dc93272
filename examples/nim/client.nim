import urls

type ParseUrl = object  # another name: the first letter keeps its case

echo parse_url("a://b"), parseURL("c://d")
echo parseUrl("parseUrl in a string is no identifier")
