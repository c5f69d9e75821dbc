# A test program is a folder's files and this library, which has main().
check_LTLIBRARIES += %D%/libsupport.la
%C%_libsupport_la_SOURCES = %D%/main.c %D%/memory_limit.c %D%/memory_limit.h %D%/suite.h
%C%_libsupport_la_LIBADD = libcore.la $(CHECK_LIBS)
AM_CPPFLAGS += -I$(srcdir)/tests $(CHECK_CFLAGS)
TEST_LIBS = %D%/libsupport.la

AM_TESTS_ENVIRONMENT = export EXGAP='$(abs_top_builddir)/src/exgap' \
	EXGAP_SOURCE='$(abs_top_srcdir)' EXGAP_BUILD='$(abs_top_builddir)';
