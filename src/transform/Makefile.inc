libcore_la_SOURCES += %D%/restate.c %D%/restate.h %D%/transform.c %D%/transform.h
