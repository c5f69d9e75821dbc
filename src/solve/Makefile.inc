libcore_la_SOURCES += %D%/modify.c
libcore_la_SOURCES += %D%/solver.h %D%/run.c %D%/run.h %D%/solver.c %D%/lp/detour.c %D%/lp/iterate.c \
	%D%/lp/lp.c %D%/lp/lp.h %D%/lp/polish.c %D%/lp/rays.c %D%/lp/restore.c %D%/lp/search.h
include src/solve/saddle/Makefile.inc
