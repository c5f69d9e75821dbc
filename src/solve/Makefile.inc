libcore_la_SOURCES += %D%/choice.c %D%/choice.h %D%/convexity.c %D%/convexity.h \
	%D%/driver.c %D%/driver.h %D%/modify.c %D%/paper.c %D%/paper.h %D%/plan.c \
	%D%/plan.h %D%/solve.c %D%/solve.h %D%/solver.c %D%/solver.h
libcore_la_SOURCES += %D%/ranges_file.c
