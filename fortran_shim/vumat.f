! The Abaqus/Explicit VUMAT of logplast. It converts the precision
! of the job to double, and forwards the block to the library.
! Fixed form, for 72 or 132 columns. scripts/shims makes the others.
      subroutine vumat(nblock, ndir, nshr, nstatev, nfieldv, nprops,
     &    lanneal, stepTime, totalTime, dt, cmname, coordMp,
     &    charLength, props, density, strainInc, relSpinInc, tempOld,
     &    stretchOld, defgradOld, fieldOld, stressOld, stateOld,
     &    enerInternOld, enerInelasOld, tempNew, stretchNew,
     &    defgradNew, fieldNew, stressNew, stateNew, enerInternNew,
     &    enerInelasNew)
      use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int
! A file of Abaqus, which sets the precision of all implicit reals.
      include 'vaba_param.inc'
      character(len=80) :: cmname
      dimension props(nprops), density(nblock), coordMp(nblock, *),
     &    charLength(*), relSpinInc(nblock, *), tempOld(nblock),
     &    tempNew(nblock), strainInc(nblock, ndir + nshr),
     &    stretchOld(nblock, ndir + nshr), defgradOld(nblock, *),
     &    stretchNew(nblock, ndir + nshr), defgradNew(nblock, *),
     &    stressOld(nblock, ndir + nshr), fieldOld(nblock, nfieldv),
     &    stressNew(nblock, ndir + nshr), fieldNew(nblock, nfieldv),
     &    stateOld(nblock, nstatev), stateNew(nblock, nstatev),
     &    enerInternOld(nblock), enerInternNew(nblock),
     &    enerInelasOld(nblock), enerInelasNew(nblock)

      integer, parameter :: dp = c_double
      real(dp) :: strain(nblock, ndir + nshr), state(nblock, nstatev)
      real(dp) :: stress(nblock, ndir + nshr), energy(nblock, 2)

      interface
        function update(nblock, ndir, nshr, nstatev, nprops,
     &      lanneal, step_time, total_time, dt, cmname, props,
     &      density, strain_inc, temp_old, stretch_old, temp_new,
     &      stretch_new, stress, state, ener_intern, ener_inelas,
     &      char_length) bind(c, name='logplast_vumat_with_length')
          import :: c_char, c_double, c_int
          implicit none
          integer(c_int) :: update
          integer(c_int), value :: nblock, ndir, nshr, nstatev, nprops
          integer(c_int), value :: lanneal
          real(c_double), value :: step_time, total_time, dt
          character(kind=c_char) :: cmname(*)
          real(c_double) :: props(*), density(*), strain_inc(*),
     &        temp_old(*), stretch_old(*), temp_new(*),
     &        stretch_new(*), stress(*), state(*), ener_intern(*),
     &        ener_inelas(*), char_length(*)
        end function update

        subroutine logplast_stop(is_explicit)
     &      bind(c, name='logplast_stop')
          import :: c_int
          integer(c_int), value :: is_explicit
        end subroutine logplast_stop
      end interface

      strain = real(strainInc, dp)
      stress = real(stressOld, dp)
      state = real(stateOld, dp)
      energy(:, 1) = real(enerInternOld, dp)
      energy(:, 2) = real(enerInelasOld, dp)

      if (update(nblock, ndir, nshr, nstatev, nprops, lanneal,
     &    real(stepTime, dp), real(totalTime, dp), real(dt, dp),
     &    cmname, real(props, dp), real(density, dp), strain,
     &    real(tempOld, dp), real(stretchOld, dp), real(tempNew, dp),
     &    real(stretchNew, dp), stress, state, energy(:, 1),
     &    energy(:, 2), real(charLength(:nblock), dp)) /= 0) then
        call logplast_stop(1_c_int)
      end if

! Only the thickness strain of a shell has changed.
      strainInc(:, 3) = real(strain(:, 3), kind(dt))
      stressNew = real(stress, kind(dt))
      stateNew = real(state, kind(dt))
      enerInternNew = real(energy(:, 1), kind(dt))
      enerInelasNew = real(energy(:, 2), kind(dt))
      end subroutine vumat
