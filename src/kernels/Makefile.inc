# Sources that are compiled once for each instruction set; libcore holds the portable build.
ISA_FILES = %D%/isa.c %D%/splitting.c src/sets/simd.c src/linsys/assembly.c src/linsys/panel.c \
	src/linsys/substitution.c
libcore_la_SOURCES += $(ISA_FILES) %D%/kernels.c \
	%D%/kernels.h %D%/shards.c %D%/layout.h %D%/pass.c %D%/pass.h %D%/product.inc %D%/slice.c \
	%D%/slice.h %D%/splitting.h

if X86_64
noinst_LTLIBRARIES += %D%/libavx2.la %D%/libavx512.la
libcore_la_LIBADD += %D%/libavx2.la %D%/libavx512.la
%C%_libavx2_la_SOURCES = $(ISA_FILES)
%C%_libavx2_la_CFLAGS = $(AM_CFLAGS) -DEXG_AVX2 -mavx2 -mfma -mprfchw -ffp-contract=fast
%C%_libavx512_la_SOURCES = $(ISA_FILES)
%C%_libavx512_la_CFLAGS = $(AM_CFLAGS) -DEXG_AVX512 -mavx512f -mfma -mprfchw -ffp-contract=fast
endif

if AARCH64
noinst_LTLIBRARIES += %D%/libneon.la
libcore_la_LIBADD += %D%/libneon.la
%C%_libneon_la_SOURCES = $(ISA_FILES)
%C%_libneon_la_CFLAGS = $(AM_CFLAGS) -DEXG_NEON -ffp-contract=fast
endif
