! The Abaqus UMAT of logplast. It only forwards to the library.
! Fixed form, for 72 or 132 columns. scripts/shims makes the others.
      subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl,
     &    ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp,
     &    dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv,
     &    props, nprops, coords, drot, pnewdt, celent, dfgrd0,
     &    dfgrd1, noel, npt, layer, kspt, jstep, kinc)
      use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int
      implicit none
      character(len=80) :: cmname
      integer(c_int) :: ndi, nshr, ntens, nstatv, nprops, noel, npt,
     &    layer, kspt, jstep(*), kinc
      real(c_double) :: stress(*), statev(*), ddsdde(*), sse, spd,
     &    scd, rpl, ddsddt(*), drplde(*), drpldt, stran(*), dstran(*),
     &    time(2), dtime, temp, dtemp, predef(*), dpred(*), props(*),
     &    coords(3), drot(9), pnewdt, celent, dfgrd0(9), dfgrd1(9)

      interface
        function logplast_umat(stress, statev, ddsdde, sse, spd, scd,
     &      rpl, ddsddt, drplde, drpldt, stran, dstran, time, dtime,
     &      temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens,
     &      nstatv, props, nprops, coords, drot, pnewdt, celent,
     &      dfgrd0, dfgrd1, noel, npt, layer, kspt, jstep, kinc)
     &      bind(c, name='logplast_umat')
          import :: c_char, c_double, c_int
          character(kind=c_char) :: cmname(*)
          integer(c_int) :: logplast_umat, ndi, nshr, ntens, nstatv,
     &        nprops, noel, npt, layer, kspt, jstep(*), kinc
          real(c_double) :: sse, spd, scd, rpl, drpldt, dtime, temp,
     &        dtemp, pnewdt, celent
          real(c_double), dimension(*) :: stress, statev, ddsdde,
     &        ddsddt, drplde, stran, dstran, time, predef, dpred,
     &        props, coords, drot, dfgrd0, dfgrd1
        end function logplast_umat

        subroutine logplast_stop(is_explicit)
     &      bind(c, name='logplast_stop')
          import :: c_int
          integer(c_int), value :: is_explicit
        end subroutine logplast_stop
      end interface

! Status 1 has lowered PNEWDT. Status 2 has printed its cause.
      if (logplast_umat(stress, statev, ddsdde, sse, spd, scd, rpl,
     &    ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp,
     &    dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv,
     &    props, nprops, coords, drot, pnewdt, celent, dfgrd0,
     &    dfgrd1, noel, npt, layer, kspt, jstep, kinc) == 2) then
        call logplast_stop(0_c_int)
      end if
      end subroutine umat
