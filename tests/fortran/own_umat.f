! A user's own material, which answers 42.
      subroutine mine(stress, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11,
     &    a12, a13, a14, a15, a16, a17, a18, cmname, n1, n2, n3, n4,
     &    a19, n5, a20, a21, a22, a23, a24, a25, n6, n7, n8, n9, n10,
     &    n11)
      implicit double precision (a, s)
      character(len=80) cmname
      dimension stress(6), a2(*), a3(*), a8(*), a9(*), a11(*), a12(*),
     &    a13(*), a17(*), a18(*), a19(*), a20(*), a21(*), a24(*),
     &    a25(*), n10(*)
      stress = 42
      end
