!> Checks of bulkflux_si as a model meets it. It must print nothing but its last line.
program si_checks
   use, intrinsic :: iso_fortran_env, only: int64, r4 => real32, r8 => real64
   use bulkflux, only: bulk, mkflux, scheme_kondo
   use bulkflux_si, only: air_sea_config, air_sea_fluxes, air_sea_forcing, air_sea_humidity, &
      air_sea_setup, flag_clamped, flag_invalid, flag_missing, freshwater_sum_size, &
      mean_freshwater, roughness_charnock, similarity_parts, status_bad_option, &
      status_missing_input, status_no_result, status_ok, warm_layer_size
   implicit none
   integer, parameter :: nx = 37, ny = 29
   integer(int64), parameter :: signalling_nan = int(z"7FF0000000000001", int64)
   real(r8), parameter :: q = 0.01_r8      !! [kg kg-1]
   real(r8), parameter :: unset = -7.0_r8  !! Marks what must not be written [any unit]
   real(r8), dimension(nx, ny) :: sst, air, wind, latent, expected  !! [SI]
   logical :: wet(nx, ny)
   type(air_sea_config) :: config
   character(len=300) :: message
   integer :: flag(nx, ny), status, passed

   passed = 0
   call worked_value()
   call sections("kondo")
   call sections("coare3p6")
   call ranks()
   call masks()
   call land()
   call lost_points()
   call lost_in_the_manuals_calls()
   call clamping()
   call wrong_set_ups()
   call wrong_calls()
   call warm_layer()
   call global_mean()
   print "(i0, a)", passed, " checks passed"

contains

   subroutine expect(truth, what)
      logical, intent(in) :: truth
      character(len=*), intent(in) :: what

      passed = passed + 1
      if (truth) return
      print "(4a)", "failed: ", what, "; last message: ", trim(message)
      error stop 1
   end subroutine expect

   subroutine expect_status(code, words)
      integer, intent(in) :: code
      character(len=*), intent(in) :: words

      call expect(status == code .and. index(message, words) > 0, "a status with: "//words)
   end subroutine expect_status

   elemental logical function same(a, b)
      real(r8), intent(in) :: a, b  !! [any one unit]

      same = transfer(a, 1_int64) == transfer(b, 1_int64)
   end function same

   elemental logical function near(a, b)
      real(r8), intent(in) :: a, b  !! [any one unit]

      near = abs(a - b) <= 1.0e-6_r8*abs(b)
   end function near

   !> A field in which every point differs, and its latent heat from contiguous arrays.
   subroutine varied_day(scheme)
      character(len=*), intent(in) :: scheme
      integer :: i, j

      do j = 1, ny
         do i = 1, nx
            sst(i, j) = 15 + 0.25_r8*i
            air(i, j) = 12 + 0.25_r8*j
            wind(i, j) = 0.5_r8 + 0.015625_r8*(i + nx*j)
            wet(i, j) = mod(i*j + i, 5) > 1
         end do
      end do
      call air_sea_setup(config, scheme, status, message)
      call air_sea_fluxes(config, sst, status, message, air_temperature=air, wind_speed=wind, &
                          specific_humidity=q, latent_heat_flux=expected)
      call expect(status == status_ok .and. message == "", "a plain call")
      latent = unset
   end subroutine varied_day

   subroutine latent_heat()
      call air_sea_fluxes(config, sst, status, message, mask=wet, flag=flag, air_temperature=air, &
                          wind_speed=wind, specific_humidity=q, latent_heat_flux=latent)
   end subroutine latent_heat

   !> The manual's worked value, in each kind and unit.
   subroutine worked_value()
      real(r8) :: stress, heat, skin, vapor  !! [SI]
      real(r4) :: single                     !! [W m-2]

      call air_sea_setup(config, "kondo", status, temperature_unit="K", pressure_unit="Pa")
      call air_sea_fluxes(config, 293.15_r8, status, air_temperature=291.15_r8, wind_speed=8.0_r8, &
                          specific_humidity=q, pressure=101300.0_r8, stress=stress, &
                          latent_heat_flux=heat, skin_temperature=skin)
      call expect(near(stress, 0.1157758_r8) .and. near(heat, -136.6801_r8), "K and Pa")
      call expect(near(skin, 293.15_r8), "an output in K")
      call air_sea_humidity(config, 293.15_r8, status, given_dew_point=273.15_r8, &
                            vapor_pressure=vapor)
      call expect(status == status_ok .and. abs(vapor - 611) < 0.5_r8, "an output in Pa")
      call air_sea_setup(config, "Kondo  ", status)
      call air_sea_fluxes(config, 20.0_r4, status, air_temperature=18.0_r4, wind_speed=8.0_r4, &
                          specific_humidity=0.01_r4, pressure=1013.0_r4, latent_heat_flux=single)
      call expect(near(real(single, r8), -136.6801_r8), "single precision")
   end subroutine worked_value

   !> Halos, steps, reversed axes and components give the bits of whole arrays.
   subroutine sections(scheme)
      character(len=*), intent(in) :: scheme
      type :: cell_t
         real(r8) :: other, air, heat  !! [SI]
      end type cell_t
      type(cell_t) :: cell(nx, ny)
      real(r8) :: haloed(-1:nx + 2, -1:ny + 2), stepped(2*nx, ny), reversed(nx, ny)  !! [SI]
      real(r8) :: heat(0:nx + 1, 0:ny + 1)  !! [W m-2]
      real(r4) :: single(0:nx + 1, ny, 4)   !! [SI]
      integer :: flags(0:nx, ny)

      call varied_day(scheme)
      haloed = transfer(signalling_nan, 1.0_r8)
      haloed(1:nx, 1:ny) = sst
      stepped = -999
      stepped(2::2, :) = air
      reversed = wind(nx:1:-1, ny:1:-1)
      heat = unset
      flags = -1
      call air_sea_fluxes(config, haloed(1:nx, 1:ny), status, message, mask=wet, &
                          flag=flags(1:, :), air_temperature=stepped(2::2, :), &
                          wind_speed=reversed(nx:1:-1, ny:1:-1), specific_humidity=q, &
                          latent_heat_flux=heat(1:nx, 1:ny))
      call expect(all(same(heat(1:nx, 1:ny), merge(expected, 0.0_r8, wet))), "sections")
      call expect(count(same(heat, unset)) == size(heat) - nx*ny, "halos are left alone")
      call expect(all(flags(0, :) == -1) .and. all(flags(1:, :) == flag_missing .neqv. wet), &
                  "flags")
      cell%air = air
      cell%other = unset
      call air_sea_fluxes(config, sst, status, message, air_temperature=cell%air, wind_speed=wind, &
                          specific_humidity=q, latent_heat_flux=cell%heat)
      call expect(all(same(cell%heat, expected) .and. same(cell%other, unset)), "components")
      call air_sea_fluxes(config, sst(3, :), status, message, air_temperature=air(3, :), &
                          wind_speed=wind(3, :), specific_humidity=q, latent_heat_flux=latent(3, :))
      call expect(all(same(latent(3, :), expected(3, :))), "a column")
      single = 0
      single(1:nx, :, 1) = real(sst, r4)
      single(1:nx, :, 2) = real(air, r4)
      single(1:nx, :, 3) = real(wind, r4)
      call air_sea_fluxes(config, single(1:nx, :, 1), status, message, mask=wet, &
                          air_temperature=single(1:nx, :, 2), wind_speed=single(1:nx, :, 3), &
                          specific_humidity=0.01_r4, latent_heat_flux=single(1:nx, :, 4))
      call expect(all(abs(single(1:nx, :, 4) - merge(expected, 0.0_r8, wet)) < 1.0e-3_r8), &
                  "singles")
   end subroutine sections

   subroutine ranks()
      real(r8) :: four(0:4, 0:3, 2, 2, 2), seven(3, 2, 2, 2, 2, 2, 2, 2)  !! [SI]
      real(r8) :: nine(2, 1, 1, 1, 1, 1, 1, 2, 3, 2), one                 !! [SI]
      integer :: i

      call varied_day("ncar")
      four(:, :, :, :, 1) = reshape([(10 + 0.125_r8*i, i=1, 80)], [5, 4, 2, 2])
      four(:, :, :, :, 2) = unset
      call at_sst(four(1:3, 1:2, :, :, 1), four(1:3, 1:2, :, :, 2))
      call at_sst(four(2, 1, 2, 2, 1), one)
      call expect(same(four(2, 1, 2, 2, 2), one) .and. count(same(four, unset)) == 80 - 24, &
                  "rank 4, and a scalar")
      seven = reshape([(10 + 0.03125_r8*i, i=1, size(seven))], shape(seven))
      call at_sst(seven(2:, :, :, :, :, :, :, 1), seven(2:, :, :, :, :, :, :, 2))
      call at_sst(seven(3, 2, 1, 2, 1, 2, 2, 1), one)
      call expect(same(seven(3, 2, 1, 2, 1, 2, 2, 2), one), "rank 7")
      nine = seven(3, 2, 1, 2, 1, 2, 2, 1)
      call at_sst(nine(:, :, :, :, :, :, :, :, :, 1), nine(:, :, :, :, :, :, :, :, :, 2))
      call expect(all(same(nine(:, :, :, :, :, :, :, :, :, 2), one)), "rank 9")
      call at_sst(nine(2:, :, :, :, :, :, :, :, :, 1), nine(2:, :, :, :, :, :, :, :, :, 2))
      call expect_status(status_bad_option, "copy it")
      call at_sst(sst(2:1, :), latent(2:1, :))
      call expect(status == status_ok, "no points")
   end subroutine ranks

   subroutine at_sst(temperature, heat)
      real(r8), intent(in) :: temperature(..)  !! [degC]
      real(r8), intent(inout) :: heat(..)      !! [W m-2]

      call air_sea_fluxes(config, temperature, status, message, air_temperature=18.0_r8, &
                          wind_speed=8.0_r8, specific_humidity=q, latent_heat_flux=heat)
   end subroutine at_sst

   subroutine masks()
      real(r4) :: single(nx, ny)  !! [SI]
      integer :: k

      call varied_day("ecmwf")
      where (.not. wet) sst = transfer(signalling_nan, 1.0_r8)
      do k = 1, 4
         latent = unset
         select case (k)
         case (1)
            call latent_heat()
         case (2)
            call air_sea_fluxes(config, sst, status, mask=merge(-3, 0, wet), air_temperature=air, &
                                wind_speed=wind, specific_humidity=q, latent_heat_flux=latent)
         case (3)
            call air_sea_fluxes(config, sst, status, mask=merge(1.0_r4, 0.0_r4, wet), &
                                air_temperature=air, wind_speed=wind, specific_humidity=q, &
                                latent_heat_flux=latent)
         case default
            call air_sea_fluxes(config, sst, status, mask=merge(0.5_r8, 0.0_r8, wet), &
                                air_temperature=air, wind_speed=wind, specific_humidity=q, &
                                latent_heat_flux=latent)
         end select
         call expect(status == status_ok .and. all(same(latent, merge(expected, 0.0_r8, wet))), &
                     "each type of mask")
      end do
      call air_sea_fluxes(config, merge(20.0_r4, 1.0e30_r4, wet), status, mask=merge(1, 0, wet), &
                          air_temperature=18.0_r4, wind_speed=8.0_r4, specific_humidity=0.01_r4, &
                          latent_heat_flux=single)
      call expect(status == status_ok .and. all(single < 0 .eqv. wet), "a mask beside singles")
      call air_sea_fluxes(config, sst(1, 4), status, mask=.false., flag=flag(1, 1), &
                          air_temperature=18.0_r8, wind_speed=8.0_r8, specific_humidity=q)
      call expect(status == status_ok .and. flag(1, 1) == flag_missing, "one point of land")
   end subroutine masks

   subroutine land()
      real(r8) :: junk  !! [any unit]

      call varied_day("coare3p5")
      call air_sea_setup(config, "coare3p5", status, land_value=1.0e20_r8)
      call latent_heat()
      call expect(all(same(latent, merge(expected, 1.0e20_r8, wet))), "land_value")
      sst(2, 1) = 99
      call latent_heat()
      call expect(wet(2, 1) .and. same(latent(2, 1), 0.0_r8), "a lost sea point is not land")
      call varied_day("coare3p5")
      call air_sea_setup(config, "coare3p5", status, leave_land=.true.)
      junk = transfer(signalling_nan, junk)
      latent = junk
      wet(:, 10:14) = .false.
      call latent_heat()
      call expect(all(same(latent, merge(expected, junk, wet))), "leave_land")
   end subroutine land

   subroutine lost_points()
      real(r8) :: east(nx, ny)  !! [N m-2]

      call varied_day("coare3p6")
      wet = .true.
      sst(5, 7) = 293.15_r8
      sst(9, 20) = -4.01_r8
      call latent_heat()
      call expect_status(status_no_result, "2 sea points have no result, the first at (5, 7): " &
                         //"sst is 293.15, outside -4 to 45 degC (is it in K?)")
      call expect(count(flag == flag_invalid) == 2 &
                  .and. count(same(latent, expected)) == nx*ny - 2, "the others keep theirs")
      wind(4, 2) = transfer(signalling_nan, 1.0_r8)
      call latent_heat()
      call expect_status(status_no_result, "(4, 2): wind_speed is NaN")
      call varied_day("kondo")
      call air_sea_fluxes(config, sst + 273, status, message, air_temperature=air, stress=latent, &
                          wind_speed=wind, specific_humidity=q, pressure=101300.0_r8)
      call expect_status(status_no_result, "(is it in K?); pressure is 101300, outside 500 to " &
                         //"1200 hPa (is it in Pa?)")
      call air_sea_fluxes(config, sst, status, message, air_temperature=air, wind_u=100.0_r8, &
                          wind_v=100.0_r8, specific_humidity=q, stress=latent)
      call expect_status(status_no_result, "wind_u and wind_v make a speed above 120 m s-1")
      east = 90
      east(2, 2) = transfer(signalling_nan, 1.0_r8)
      call air_sea_fluxes(config, sst, status, message, air_temperature=air, wind_speed=wind, &
                          wind_from_direction=east, specific_humidity=q, stress_u=latent)
      call expect_status(status_no_result, "1 sea point has no result at (2, 2): wind_from_dir")
      call air_sea_setup(config, "kondo", status, temperature_unit="K")
      call at_sst(20.0_r8, latent(1, 1))
      call expect_status(status_no_result, "sst is 20, outside 269.15 to 318.15 K (is it in degC?)")
      call at_sst(huge(1.0_r8), latent(1, 1))
      call expect_status(status_no_result, "sst is 1.79769E+308, outside")
   end subroutine lost_points

   subroutine lost_in_the_manuals_calls()
      real(r8), dimension(nx, ny) :: sea, sensible, evaporation  !! [CGS]

      call varied_day("kondo")
      sea = merge(1, 0, wet)
      call bulk(scheme_kondo, nx, ny, sea, sst + 273, air + 273, 0*air + q, wind, 0*air + 101300, &
                latent, sensible, evaporation, flag, status=status, message=message)
      call expect_status(status_no_result, "(is it in Pa?). This call takes CGS")
      sst(2, 1) = -4.01_r8
      call mkflux(scheme_kondo, nx, ny, sea, sst, flag, status, message, longwave_down=3.0e5_r8, &
                  longwave_flux=latent)
      call expect_status(status_no_result, "at (2, 1): sst is -4.01, outside -4 to 45 degC.")
   end subroutine lost_in_the_manuals_calls

   subroutine clamping()
      real(r8) :: net(4), at_edge  !! [W m-2]
      integer :: flags(4)

      call air_sea_setup(config, "ncar", status, clamp=.true.)
      call air_sea_forcing(config, [-4.01_r8, -4.0_r8, 50.0_r8, 45.0_r8], status, flag=flags, &
                           air_temperature=-5.0_r8, wind_speed=8.0_r8, specific_humidity=0.002_r8, &
                           shortwave_down=100.0_r8, longwave_down=250.0_r8, net_heat_flux=net)
      call expect(status == status_ok .and. all(same(net(1::2), net(2::2))), "clamped SSTs")
      call expect(all(flags == [flag_clamped, 0, flag_clamped, 0]), "their flags")
      ! Each component is possible, but they make speeds of 125 and 120 m/s.
      call air_sea_fluxes(config, [20.0_r8, 20.0_r8], status, flag=flags(:2), &
                          wind_u=[75.0_r8, 72.0_r8], wind_v=[100.0_r8, 96.0_r8], &
                          air_temperature=18.0_r8, specific_humidity=0.01_r8, stress=net(:2))
      call expect(status == status_ok .and. same(net(1), net(2)), "a clamped speed")
      call expect(all(iand(flags(:2), flag_clamped) == [flag_clamped, 0]), "its flag")
      call at_sst(-4.0_r8, at_edge)
      call at_sst(-4.01_r8, net(1))
      call expect(status == status_ok .and. same(net(1), at_edge), "one clamped point")
      call at_sst(293.0_r8, net(1))
      call expect_status(status_no_result, "is it in K?")
      call at_sst(transfer(signalling_nan, 1.0_r8), net(1))
      call expect_status(status_no_result, "sst is NaN")
      call air_sea_fluxes(config, 20.0_r8, status, message, air_temperature=18.0_r8, &
                          wind_speed=8.0_r8, relative_humidity=0.8_r8, stress=net(1))
      call expect_status(status_no_result, "is it a fraction?")
   end subroutine clamping

   subroutine wrong_set_ups()
      call air_sea_setup(config, "coare", status, message)
      call expect_status(status_bad_option, "no scheme 'coare'; choose kondo, kara,")
      latent = unset
      call at_sst(20.0_r8, latent(1, 1))
      call expect_status(status_bad_option, "no set-up that succeeded")
      call expect(all(same(latent, unset)), "a wrong call writes nothing")
      call air_sea_setup(config, "ncar", status, message, temperature_unit="F")
      call expect_status(status_bad_option, "'degC' or 'K', not 'F'")
      call air_sea_setup(config, "ncar", status, message, pressure_unit="kPa")
      call expect_status(status_bad_option, "'hPa' or 'Pa', not 'kPa'")
      call air_sea_setup(config, "ncar", status, message, cool_skin=.true.)
      call expect_status(status_bad_option, "cool_skin is not for the scheme ncar")
      call air_sea_setup(config, "ncar", status, message, water_type=9)
      call expect_status(status_bad_option, "water_type")
      call air_sea_setup(config, "ncar", status, message, land_value=0, leave_land=.true.)
      call expect_status(status_bad_option, "not both")
      call air_sea_setup(config, "ncar", status, message, parts=similarity_parts())
      call expect_status(status_bad_option, "only for the scheme similarity")
      call air_sea_setup(config, "similarity", status, message, &
                         parts=similarity_parts(roughness=roughness_charnock))
      call expect_status(status_bad_option, "charnock")
   end subroutine wrong_set_ups

   subroutine wrong_calls()
      real(r8), allocatable :: state(:, :, :)  !! [each its own]

      allocate (state(nx, ny, warm_layer_size), source=0.0_r8)
      call varied_day("ncar")
      call air_sea_fluxes(config, sst, status, message, air_temperature=transpose(air), &
                          wind_speed=wind, specific_humidity=q, stress=latent)
      call expect_status(status_bad_option, &
                         "air_temperature must have one value or the shape (37, 29), not (29, 37)")
      call at_sst(sst, latent(:, 2:))
      call expect_status(status_bad_option, "latent_heat_flux must have the shape (37, 29), not")
      call at_sst(sst, latent(1, 1))
      call expect(status == status_bad_option, "one number as an output")
      call at_sst(sst(1, 1), latent)
      call expect(status == status_bad_option, "an array as a scalar's output")
      call air_sea_fluxes(config, sst, status, message, air_temperature=air, wind_speed=wind, &
                          specific_humidity=q, stress_u=latent)
      call expect_status(status_missing_input, "stress_u needs wind_from_direction")
      call air_sea_fluxes(config, sst, status, message, air_temperature=air, wind_speed=wind, &
                          potential_temperature=air, specific_humidity=q, stress=latent)
      call expect_status(status_bad_option, "air_temperature or potential_temperature, not both")
      call air_sea_fluxes(config, sst, status, message, warm_layer_state=state)
      call expect_status(status_bad_option, "warm_layer_state is not for the scheme ncar")
      call air_sea_setup(config, "coare3p6", status)
      call air_sea_fluxes(config, sst, status, message, warm_layer_state=state(:, :, 2:))
      call expect_status(status_bad_option, "an axis of warm_layer_size")
      call air_sea_fluxes(config, sst, status, message, warm_layer_depth=latent)
      call expect_status(status_bad_option, "warm_layer_depth needs warm_layer_state")
      call expect(all(same(latent, unset)), "none of those wrote anything")
   end subroutine wrong_calls

   !> A calm, sunny day. A section of a state, and one point's own, give the same warming.
   subroutine warm_layer()
      real(r8) :: state(0:4, warm_layer_size), own(warm_layer_size)  !! [each its own]
      real(r8) :: warming(3), alone  !! [K]
      real(r8) :: sun                !! [W m-2]
      integer :: hour

      call air_sea_setup(config, "coare3p6", status, cool_skin=.true.)
      state = unset
      state(1:2, :) = 0
      own = 0
      do hour = 0, 15
         sun = 900*max(cos((hour - 12)*atan(1.0_r8)/3), 0.0_r8)
         call air_sea_fluxes(config, [28.0_r8, 28.0_r8, 28.0_r8], status, message, &
            mask=[.true., .true., hour == 15], air_temperature=27.0_r8, relative_humidity=80.0_r8, &
            wind_speed=[2.0_r8, 12.0_r8, 2.0_r8], shortwave_down=sun, longwave_down=410.0_r8, &
            time_of_day=3600.0_r8*hour, longitude=0.0_r8, sst_depth=5.0_r8, &
            warm_layer_warming=warming, warm_layer_state=state(1:3, :))
         if (hour == 15) exit
         call expect(status == status_ok, "an hour of the warm layer")
         call air_sea_fluxes(config, 28.0_r8, status, air_temperature=27.0_r8, wind_speed=2.0_r8, &
            relative_humidity=80.0_r8, shortwave_down=sun, longwave_down=410.0_r8, &
            time_of_day=3600.0_r8*hour, longitude=0.0_r8, sst_depth=5.0_r8, &
            warm_layer_warming=alone, warm_layer_state=own)
         if (hour == 14) call expect(same(alone, warming(1)) .and. abs(alone - 1.3_r8) < 0.05_r8 &
                                     .and. warming(2) < 0.1_r8, "the afternoon's warming")
      end do
      call expect_status(status_no_result, "at (3): warm_layer_state must be zero")
      call expect(all(same(state([0, 3, 4], :), unset)), "halos and land keep their state")
   end subroutine warm_layer

   !> A slow scheme, whose points go through the queues, in sections.
   subroutine global_mean()
      integer(int64), dimension(freshwater_sum_size) :: part, total
      real(r8) :: area(nx, ny), water(nx, ny)  !! [SI]
      integer :: i

      call varied_day("coare3p6")
      area = 1.0e8_r8*(sst + air)
      total = 0
      do i = 1, nx
         call air_sea_forcing(config, sst(i, :), status, mask=wet(i, :), wind_speed=wind(i, :), &
                              air_temperature=air(i, :), specific_humidity=q, &
                              precipitation=1.0e-5_r8, cell_area=area(i, :), freshwater_sums=part)
         total = total + part
      end do
      call air_sea_forcing(config, sst, status, mask=wet, wind_speed=wind, air_temperature=air, &
                           specific_humidity=q, precipitation=1.0e-5_r8, freshwater_flux=water, &
                           freshwater_mean=mean_freshwater(total))
      call expect(abs(sum(water*area)) < 1.0e-13_r8*sum(abs(water)*area), "the mean is removed")
      call air_sea_setup(config, "coare3p6", status, balance_freshwater=.true.)
      call air_sea_forcing(config, sst, status, mask=wet, wind_speed=wind, air_temperature=air, &
                           specific_humidity=q, precipitation=1.0e-5_r8, cell_area=area, &
                           freshwater_flux=latent)
      call expect(all(same(latent, water)), "the same bits from one call")
   end subroutine global_mean
end program si_checks
