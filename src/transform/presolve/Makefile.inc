libcore_la_SOURCES += %D%/activity.h %D%/columns.c %D%/contradiction.c \
	%D%/convert.c %D%/draft.c %D%/draft.h %D%/fingerprint.h %D%/parallel.c \
	%D%/presolve.c %D%/presolve.h %D%/propagate.c %D%/rows.c %D%/rules.h %D%/scan.c \
	%D%/screen.c %D%/screen.h %D%/substitute.c %D%/trail.c %D%/trail.h
