NAME
ROWS
 N c
 L r0
 G r1
 E r2
 L r3
 G r4
 E r5
 L r6
 G r7
 E r8
 L r9
 G r10
 E r11
 L r12
 G r13
 E r14
 L r15
 G r16
 E r17
 L r18
 G r19
 E r20
 L r21
 G r22
 E r23
 L r24
 G r25
 E r26
 L r27
 G r28
 E r29
 L r30
 G r31
 E r32
 L r33
 G r34
 E r35
 L r36
 G r37
 E r38
 L r39
COLUMNS
 x0 r6 7
 x0 r4 6
 x1 r7 9
 x2 r4 3
 x2 r6 2
 x2 r3 9
 x2 c 5
 x2 r0 1
 x2 r5 2
 x2 r1 2
 x3 r6 1
 M 'MARKER' 'INTORG'
 x4 r2 2
 x4 r3 3
 x5 r3 3
 x5 r0 3
 x6 r7 5
 x6 r1 5
 x7 r4 8
 x7 r6 2
 x8 r3 7
 M 'MARKER' 'INTEND'
 x9 r5 5
 x9 r2 2
 x10 r7 7
 x10 r2 1
 x11 c 7
 x12 c 3
 x13 r7 9
 x13 r5 4
 x14 r7 6
 x14 r6 7
 x14 r0 1
 x14 r3 5
 x14 c 3
 x14 r2 4
 x14 r1 1
 x15 r0 5
 x15 r7 5
RHS
 b r0 0
 b r1 1
 b r2 2
 b r3 3
 b r4 4
 b r5 5
 b r6 6
 b r7 7
 b r8 8
 b r9 9
 b r10 10
 b r11 11
 b r12 12
 b r13 13
 b r14 14
 b r15 15
 b r16 16
 b r17 17
 b r18 18
 b r19 19
BOUNDS
 UP b x0 4
 UP b x1 4
 UP b x2 4
 UP b x3 4
 UP b x4 4
 UP b x5 4
 UP b x6 4
 UP b x7 4
 UP b x8 4
 UP b x9 4
 UP b x10 4
 UP b x11 4
 UP b x12 4
 UP b x13 4
 UP b x14 4
 UP b x15 4
ENDATA
