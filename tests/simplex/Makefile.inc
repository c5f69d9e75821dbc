check_PROGRAMS += %D%/check_simplex
TESTS += %D%/check_simplex
%C%_check_simplex_SOURCES = tests/api/fixture.c tests/api/fixture.h %D%/test_modify.c
%C%_check_simplex_LDADD = $(TEST_LIBS)
