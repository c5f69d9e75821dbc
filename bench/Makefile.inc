# `make bench` builds the benchmarks in C. Each adds itself to BENCHMARKS.
EXTRA_PROGRAMS += $(BENCHMARKS)
CLEANFILES += $(BENCHMARKS)
EXTRA_DIST += $(srcdir)/%D%/*.py

bench: all
	$(MAKE) $(AM_MAKEFLAGS) $(BENCHMARKS)
.PHONY: bench

BENCHMARKS += %D%/kernels
%C%_kernels_SOURCES = %D%/kernels.c
%C%_kernels_LDADD = libcore.la

BENCHMARKS += %D%/warm
%C%_warm_SOURCES = %D%/warm.c
%C%_warm_LDADD = libcore.la

BENCHMARKS += %D%/presolving
%C%_presolving_SOURCES = %D%/presolving.c
%C%_presolving_LDADD = libcore.la

BENCHMARKS += %D%/softmax
%C%_softmax_SOURCES = %D%/softmax.c
%C%_softmax_LDADD = libcore.la

BENCHMARKS += %D%/factor
%C%_factor_SOURCES = %D%/factor.c
%C%_factor_LDADD = libcore.la $(LDL_LIBS)

BENCHMARKS += %D%/span
%C%_span_SOURCES = %D%/span.c
%C%_span_LDADD = libcore.la
