@ where → s { `found by -I` }
