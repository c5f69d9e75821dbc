HiGHS v1
Valid
# Columns 2
2 1
# Rows 2
2 1
