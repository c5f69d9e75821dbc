libcore_la_SOURCES += %D%/cplex.c %D%/model.c %D%/model.h %D%/mps.c %D%/names.c %D%/names.h \
	%D%/writer.h
