! Stands in for umat_user.f of CalculiX, for people who link
! logplast statically. The material name then starts with USER.
! Fixed form, for 72 or 132 columns. scripts/shims makes the others.
      subroutine umat_user(name, iel, iint, kode, props, emec, emec0,
     &    beta, xokl, voj, xkl, vj, ithermal, t1l, dtime, time, ttime,
     &    icmd, ielas, mi, nstate, old, new, stre, stiff, iorien,
     &    pgauss, orab, pnewdt, ipkon)
      use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int
      implicit none
      character(len=80) :: name
      integer(c_int) :: iel, iint, kode, ithermal(*), icmd, ielas,
     &    mi(*), nstate, iorien, ipkon(*)
      real(c_double) :: props(*), emec(6), emec0(6), beta(6), xokl(9),
     &    voj, xkl(9), vj, t1l, dtime, time, ttime, old(*), new(*),
     &    stre(6), stiff(21), pgauss(3), orab(*), pnewdt

! The same arguments, named by kind: logplast.h has their meaning.
      interface
        subroutine ccx(name, i1, i2, i3, a1, a2, a3, a4, a5, r1, a6,
     &      r2, n1, r3, r4, r5, r6, i4, i5, n2, i6, a7, a8, a9, a10,
     &      i7, a11, a12, r7, n3) bind(c, name='CCX')
          import :: c_char, c_double, c_int
          character(kind=c_char) :: name(*)
          integer(c_int) :: i1, i2, i3, i4, i5, i6, i7
          integer(c_int), dimension(*) :: n1, n2, n3
          real(c_double) :: r1, r2, r3, r4, r5, r6, r7
          real(c_double), dimension(*) :: a1, a2, a3, a4, a5, a6, a7,
     &        a8, a9, a10, a11, a12
        end subroutine ccx
      end interface

      call ccx(name, iel, iint, kode, props, emec, emec0, beta, xokl,
     &    voj, xkl, vj, ithermal, t1l, dtime, time, ttime, icmd,
     &    ielas, mi, nstate, old, new, stre, stiff, iorien, pgauss,
     &    orab, pnewdt, ipkon)
      end subroutine umat_user
