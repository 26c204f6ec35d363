! logplast beside a UMAT of your own in one Abaqus job. Rename the shim:
!
!     sed 's/subroutine umat/subroutine logp/' umat.f > logp.f
!
! and your own routine to "mine". Then pass user= this file followed by
! those two. Materials whose name starts with LOGPLAST go to logplast.
      subroutine umat(a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11,
     &    a12, a13, a14, a15, a16, a17, a18, cmname, n1, n2, n3, n4,
     &    a19, n5, a20, a21, a22, a23, a24, a25, n6, n7, n8, n9, n10,
     &    n11)
      implicit double precision (a)
      character(len=80) cmname
      dimension a1(*), a2(*), a3(*), a8(*), a9(*), a11(*), a12(*),
     &    a13(*), a17(*), a18(*), a19(*), a20(*), a21(*), a24(*),
     &    a25(*), n10(*)

      if (cmname(1:8) == 'LOGPLAST') then
        call logp(a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12,
     &    a13, a14, a15, a16, a17, a18, cmname, n1, n2, n3, n4, a19,
     &    n5, a20, a21, a22, a23, a24, a25, n6, n7, n8, n9, n10, n11)
      else
        call mine(a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12,
     &    a13, a14, a15, a16, a17, a18, cmname, n1, n2, n3, n4, a19,
     &    n5, a20, a21, a22, a23, a24, a25, n6, n7, n8, n9, n10, n11)
      end if
      end
