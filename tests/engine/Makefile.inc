check_PROGRAMS += %D%/check_engine
TESTS += %D%/check_engine
%C%_check_engine_SOURCES = %D%/models.c %D%/models.h %D%/test_audit.c %D%/test_claims.c \
	%D%/test_collection.c %D%/test_convert.c %D%/test_curvature.c %D%/test_last_rows.c \
	%D%/test_play.c %D%/test_quadratic.c %D%/test_schedule.c %D%/test_stopping.c %D%/test_solve.c \
	%D%/test_units.c %D%/test_vertex.c %D%/test_working_set.c
%C%_check_engine_LDADD = $(TEST_LIBS)
