: Resource { i number }
: ~ i dropped 99

@ open → Resource { @ Resource { dropped } }
@ name Resource resource → i { . resource number }
