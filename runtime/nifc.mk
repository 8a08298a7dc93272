# Rules for GNU make that compile NURL, JAPL and NIF files like C files.
#
#     hello: hello.o nifc/libjapl.a      # from hello.jpl; NURL needs nifc/libnurl.a
#
#     include nifc/nifc.mk
#     nifc/nifc.mk:
#     	nifc runtime nifc
#
# A program is translated again when it or one of its imports changes, and objects are compiled
# again when CC, CPPFLAGS or CFLAGS do. NIFCFLAGS goes to `nifc translate`. C code that calls a
# NURL library `a.nu` includes `a.nu.h`.

NIFC ?= nifc
CFLAGS ?= -O2

nifc_goal := $(.DEFAULT_GOAL)
NIFC_DIR := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))

nifc_headers := $(wildcard $(NIFC_DIR)/*.h $(NIFC_DIR)/*/*.h)
nifc_objects = $(patsubst %.c,%.o,$(wildcard $(NIFC_DIR)/*.c $(NIFC_DIR)/$1/*.c))
nifc_compile = $(CC) -I$(NIFC_DIR) $(CPPFLAGS) $(CFLAGS) -ffp-contract=off
nifc_translate = $(NIFC) translate --runtime extern $(NIFCFLAGS)
nifc_depfile = --depfile $(NIFC_DIR)/$(subst /,+,$<).d

# The depth check of the runtime counts on 8 MB of stack, and these targets give less.
nifc_machine := $(shell $(CC) $(CFLAGS) -dumpmachine 2>/dev/null)
nifc_comma := ,
override LDLIBS += -lm
override LDLIBS += $(if $(findstring mingw,$(nifc_machine)),-Wl$(nifc_comma)--stack=8388608)
override LDLIBS += $(if $(findstring wasm,$(nifc_machine)),-Wl$(nifc_comma)-zstack-size=8388608)

%.c %.nu.h: %.nu $(NIFC_DIR)/translate.command
	$(nifc_translate) $(nifc_depfile) $< -o $*.c --header $*.nu.h

%.c: %.jpl $(NIFC_DIR)/translate.command
	$(nifc_translate) $(nifc_depfile) $< -o $@

%.c: %.nif $(NIFC_DIR)/translate.command
	$(nifc_translate) $(nifc_depfile) $< -o $@

# Without make's own rules from C, a program is always linked from objects that these rules made.
%: %.c
%.o: %.c

%.o: %.c $(NIFC_DIR)/compile.command $(nifc_headers)
	$(nifc_compile) -c $< -o $@

$(NIFC_DIR)/libnurl.a: $(call nifc_objects,nurl)
$(NIFC_DIR)/libjapl.a: $(call nifc_objects,japl)
$(NIFC_DIR)/libnurl.a $(NIFC_DIR)/libjapl.a:
	$(RM) $@
	$(AR) rcs $@ $^

# Each of these files holds a command, and is only written when that changes.
nifc_quoted = '$(subst ','\'',$(nifc_$*))'
$(NIFC_DIR)/translate.command $(NIFC_DIR)/compile.command: $(NIFC_DIR)/%.command: nifc-always
	@printf '%s\n' $(nifc_quoted) | cmp -s - $@ || printf '%s\n' $(nifc_quoted) > $@

.PHONY: nifc-always
.PRECIOUS: %.c %.nu.h

-include $(wildcard $(NIFC_DIR)/*.d)

.DEFAULT_GOAL := $(nifc_goal)
