!> Checks of the library as a model meets it. Built with floating-point traps on; it must print
!> nothing but its last line. It runs in a folder of files that the test has written.
program checks
   use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
   use, intrinsic :: ieee_exceptions, only: ieee_get_flag, ieee_set_flag, ieee_usual
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux, only: bulk, flag_invalid, flag_missing, forcing_file, freshwater_restore, &
      freshwater_sum_size, heat_restore, mean_freshwater, mid_month_days, mkflux, open_forcing, &
      read_forcing, roughness_charnock, scheme_kara, scheme_kondo, scheme_sea_ice, &
      scheme_sea_ice_andreas, scheme_sea_ice_lupkes, &
      scheme_similarity, shortwave_absorption, similarity_parts, status_bad_file, &
      status_bad_option, status_missing_input, status_ok, status_time_outside, water_type_iii
   implicit none
   integer, parameter :: nx = 37, ny = 29, r8 = real64
   real(r8), dimension(nx, ny) :: mask, sst, air, humidity, wind, pressure  !! [CGS]
   real(r8), dimension(nx, ny) :: latent, sensible, evaporation, stress     !! [CGS]
   character(len=300) :: message
   integer :: flag(nx, ny), status, passed

   passed = 0
   call worked_value()
   call junk_on_land()
   call mistakes()
   call restoring()
   call forwarding()
   call sums_in_any_order()
   call sunlight()
   call forcing_files()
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

   logical function near(actual, expected)
      real(r8), intent(in) :: actual(:, :), expected  !! [any one unit]

      near = all(abs(actual - expected) <= 1.0e-6_r8*abs(expected))
   end function near

   subroutine ordinary_day()
      mask = 1
      sst = 20
      air = 18
      humidity = 0.01_r8
      wind = 800
      pressure = 1013
      message = ""
   end subroutine ordinary_day

   subroutine worked_value()
      real(r8) :: wide(2*nx, ny), other(nx, ny)  !! [CGS]

      call ordinary_day()
      call bulk(scheme_kondo, nx, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                evaporation, flag, stress=stress)
      call expect(near(stress, 1.157758_r8) .and. near(sensible, -26134.63_r8) &
                  .and. near(latent, -136680.1_r8) .and. all(flag == 0), "the worked value")
      call expect(near(evaporation, 136680.1_r8/(4.186e7_r8*584.9_r8)), "evaporation in cm/s")
      call bulk(scheme_kara, nx, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                evaporation, flag, dew_point=10.0_r8, wind_height=400.0_r8)
      wide(1::2, :) = 10
      wide(2::2, :) = -999
      call bulk(scheme_kara, nx, ny, mask, sst, air, wind_speed=wind, pressure=pressure, &
                latent_heat_flux=other, sensible_heat_flux=sensible, evaporation=evaporation, &
                flag=flag, dew_point=wide(1::2, :), wind_height=wind/2)
      call expect(all(abs(other - latent) <= 0) .and. all(latent < -2.0e5_r8), &
                  "scalars, sections and expressions as optional inputs")
      call bulk(scheme_kondo, 0, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                evaporation, flag, status=status)
      call expect(status == status_ok, "no points")
   end subroutine worked_value

   !> Signalling NaNs, infinities and huge values over land, and some at sea, for every scheme.
   subroutine junk_on_land()
      integer(int64), parameter :: junk(5) = [int(z"7FF0000000000001", int64), &
         int(z"7FF8000000000000", int64), int(z"7FF0000000000000", int64), &
         int(z"7FEFFFFFFFFFFFFF", int64), -1_int64]
      real(r8) :: clean(nx, ny)  !! [erg s-1 cm-2]
      logical :: raised(3)
      integer :: scheme, i, j

      do scheme = 1, scheme_sea_ice_lupkes
         call ordinary_day()
         wind = spread([(100.0_r8*(i - 1), i=1, nx)], 2, ny)
         if (scheme == scheme_sea_ice .or. scheme >= scheme_sea_ice_andreas) sst = -5
         air = sst + spread([(j - 15.0_r8, j=1, ny)], 1, nx)
         call bulk(scheme, nx, ny, mask, sst, air, humidity, wind, pressure, clean, sensible, &
                   evaporation, flag)
         do j = 1, ny
            do i = 1 + mod(j, 3), nx, 3
               mask(i, j) = 0
               sst(i, j) = transfer(junk(1 + mod(i, 5)), 1.0_r8)
               wind(i, j) = transfer(junk(1 + mod(j, 5)), 1.0_r8)
            end do
         end do
         sst(1, 1) = 293
         wind(3, 1) = transfer(junk(1), 1.0_r8)
         call ieee_set_flag(ieee_usual, .false.)
         call bulk(scheme, nx, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                   evaporation, flag, stress=stress)
         call ieee_get_flag(ieee_usual, raised)
         call expect(.not. any(raised), "the host's exception flags are left alone")
         call expect(flag(1, 1) == flag_invalid .and. flag(3, 1) == flag_missing, "flags at sea")
         mask(1:3:2, 1) = 0
         call expect(all(mask > 0 .eqv. iand(flag, 3) == 0), "flags on land")
         call expect(all(ieee_is_finite(latent + sensible + stress)), "finite results")
         call expect(all(abs(latent - mask*clean) <= 0), "zeros on land, and neighbours untouched")
      end do
   end subroutine junk_on_land

   subroutine mistakes()
      call ordinary_day()
      call bulk(99, nx, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                evaporation, flag, status=status, message=message)
      call expect(status == status_bad_option .and. index(message, "scheme") > 0 &
                  .and. all(flag == flag_invalid) .and. all(abs(latent) <= 0), "an unknown scheme")
      call bulk(scheme_kondo, nx, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                evaporation, flag, status=status, message=message, cool_skin=.true.)
      call expect(index(message, "cool_skin") > 0, "a cool skin for Kondo")
      call bulk(scheme_kondo, nx, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                evaporation, flag, status=status, message=message, wind_height=wind(:, 1))
      call expect(index(message, "wind_height must have one value") > 0, "a wrong size")
      call bulk(scheme_kondo, nx, ny, mask, sst, air, humidity, wind, pressure, latent, sensible, &
                evaporation, flag, status=status, message=message, wind_height=transpose(wind))
      call expect(status == status_bad_option, "a transposed array")
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, freshwater_mean=0.0_r8, &
                  balance_freshwater=.true.)
      call expect(index(message, "balance_freshwater, not both") > 0, "two means")
      call bulk(scheme_similarity, nx, ny, mask, sst, air, humidity, wind, pressure, latent, &
                sensible, evaporation, flag, status=status, message=message, &
                parts=similarity_parts(roughness=roughness_charnock))
      call expect(index(message, "charnock") > 0, "Charnock without a constant")
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, air_temperature=air, &
                  specific_humidity=humidity, wind_speed=wind, net_heat_flux=latent)
      call expect(status == status_missing_input &
                  .and. message == "net_heat_flux needs shortwave_down", "a missing input")
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, air_temperature=air, &
                  specific_humidity=humidity, dew_point=air, wind_speed=wind, evaporation=latent)
      call expect(index(message, "not both") > 0, "two humidities")
   end subroutine mistakes

   !> The manual's default needs no atmosphere.
   subroutine restoring()
      call ordinary_day()
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, heat=heat_restore, &
                  freshwater=freshwater_restore, sst_observed=21.0_r8, salinity=35.0_r8, &
                  salinity_observed=34.0_r8, given_stress_u=0.6_r8, given_stress_v=-0.8_r8, &
                  stress=stress, net_heat_flux=latent, salinity_tendency=sensible)
      call expect(status == status_ok .and. near(stress, 1.0_r8), "a given stress")
      call expect(near(latent, 3.99e7_r8*500/864000), "9.28")
      call expect(near(sensible, -1/864000.0_r8), "9.37")
   end subroutine restoring

   !> A model's wrapper passes on an optional array that it was not given.
   subroutine forwarding(ice)
      real(r8), intent(in), optional :: ice(:, :)  !! [1]

      call ordinary_day()
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, shortwave_net=1.0e5_r8, &
                  ice_fraction=ice, shortwave_flux=latent)
      call expect(near(latent, 1.0e5_r8), "an absent array")
   end subroutine forwarding

   subroutine sums_in_any_order()
      integer(int64), dimension(freshwater_sum_size) :: whole, part, total
      real(r8), dimension(nx, ny) :: rain, area, water  !! [CGS]
      integer :: j

      call ordinary_day()
      call random_number(rain)
      call random_number(area)
      rain = 1.0e-3_r8*rain**9
      area = 1.0e14_r8*area
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, air_temperature=air, &
                  specific_humidity=humidity, wind_speed=wind, precipitation=rain, cell_area=area, &
                  balance_freshwater=.true., freshwater_flux=water, freshwater_sums=whole)
      call expect(abs(sum(water*area)) < 1.0e-14_r8*sum(abs(water)*area), "9.32")
      total = 0
      do j = ny, 1, -1
         call mkflux(scheme_kondo, nx, 1, mask(:, j), sst(:, j), flag(:, j), status, message, &
                     air_temperature=air(:, j), specific_humidity=humidity(:, j), &
                     wind_speed=wind(:, j), precipitation=rain(:, j), cell_area=area(:, j), &
                     freshwater_sums=part)
         total = total + part
      end do
      call expect(abs(mean_freshwater(total) - mean_freshwater(whole)) <= 0 &
                  .and. mean_freshwater(whole) > 0, "the same mean from any shares")

      ! The wettest point has impossible sunlight, which the fresh water does not depend on.
      stress = merge(-1.0e30_r8, 1.0e5_r8, rain >= maxval(rain))
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, air_temperature=air, &
                  specific_humidity=humidity, wind_speed=wind, precipitation=rain, cell_area=area, &
                  shortwave_down=stress, freshwater_sums=whole)
      call mkflux(scheme_kondo, nx, ny, mask, sst, flag, status, message, air_temperature=air, &
                  specific_humidity=humidity, wind_speed=wind, precipitation=rain, cell_area=area, &
                  shortwave_down=stress, freshwater_mean=mean_freshwater(whole), &
                  freshwater_flux=water, shortwave_flux=latent)
      call expect(count(flag == flag_invalid) == 1 .and. abs(sum(water*area)) &
                  < 1.0e-14_r8*sum(abs(water)*area), "both calls leave out the same points")
   end subroutine sums_in_any_order

   subroutine sunlight()
      real(r8), parameter :: edges(0:3) = [0, 500, 2000, 10000]  !! [cm]
      real(r8) :: absorbed(3, 1, 3)  !! [erg s-1 cm-2]
      real(r8), volatile :: junk     !! A signalling NaN [any unit]
      real(r8) :: below              !! Of the light, at 5 m [1]

      junk = transfer(int(z"7FF0000000000001", int64), junk)
      below = 0.78_r8*exp(-5/1.4_r8) + 0.22_r8*exp(-5/7.9_r8)
      call shortwave_absorption(3, 1, 3, [1.0e5_r8, 1.0e5_r8, 1.0e5_r8], edges, absorbed, status, &
                                water_type_iii, wet_layers=[3, 2, 0])
      call expect(near(absorbed(:2, :, 1), 1.0e5_r8*(1 - below)), "9.3")
      call expect(near(sum(absorbed(:2, :, :), 3), 1.0e5_r8), "the deepest takes the rest")
      call expect(abs(absorbed(2, 1, 3)) + sum(abs(absorbed(3, 1, :))) <= 0, "none in dry cells")
      call shortwave_absorption(3, 1, 3, [1.0e5_r8, 1.0e5_r8, junk], edges, absorbed, status)
      call expect(near(sum(absorbed(:2, :, :), 3), 1.0e5_r8), "no trap on land")
      call shortwave_absorption(3, 1, 3, [1.0e5_r8, 1.0e5_r8, 1.0e5_r8], -edges, absorbed, status)
      call expect(status == status_bad_option, "edges that do not go down")
   end subroutine sunlight

   !> Each file holds 12 times of 2 fields of (4, 3); a value is 100 time + 10 field + i + j/8.
   subroutine forcing_files()
      type(forcing_file) :: file
      real(r8) :: days(12), values(4, 3, 2)  !! [day], [1]
      character(len=30) :: name
      integer :: layout, big, bytes

      days = mid_month_days(365)
      do layout = 0, 2  ! Direct; a sequential record for each time; one for each field
         do big = 0, 1
            do bytes = 4, 8, 4
               write (name, "(a, 3i1)") "records", layout, big, bytes
               call open_forcing(file, name, 4, 3, 2, days, status, message, period=365.0_r8, &
                                 sequential=layout > 0, big_endian=big == 1, real_bytes=bytes)
               call expect(status == status_ok, "opening "//name)
               call read_forcing(file, 30.25_r8, values, status, message)
               call expect(near(values(3:3, 2:2, 2), 173.25_r8), "halfway to February in "//name)
               call read_forcing(file, 730.0_r8, values, status, message)
               call expect(near(values(1:1, 1:1, 1), 661.125_r8), "New Year in "//name)
               call open_forcing(file, name, 4, 3, 2, days, status, message, &
                                 sequential=layout > 0, big_endian=big == 0, real_bytes=bytes)
               call expect(index(message, "byte order") > 0, "the wrong byte order of "//name)
               call open_forcing(file, name, 4, 4, 2, days, status, message, &
                                 sequential=layout > 0, big_endian=big == 1, real_bytes=bytes)
               call expect(index(message, "grid size") > 0, "the wrong grid of "//name)
            end do
         end do
      end do
      call open_forcing(file, "truncated", 4, 3, 2, days, status, message)
      call expect(status == status_bad_file .and. index(message, "truncated,") > 0, "a short file")
      call read_forcing(file, 20.0_r8, values, status, message)
      call expect(status /= status_ok, "reading a file that did not open")
      call open_forcing(file, "absent", 4, 3, 2, days, status, message)
      call expect(status == status_bad_file, "no file")
      call open_forcing(file, "records014", 4, 3, 2, days, status, message)
      call read_forcing(file, 3.0_r8, values, status, message)
      call expect(status == status_time_outside .and. index(message, "outside") > 0, "too early")
      call read_forcing(file, days(12), values, status, message)
      call expect(status == status_ok .and. near(values(1:1, 1:1, 1), 1211.125_r8), "the last time")
      call expect(abs(sum(mid_month_days(360)) - 2160) + abs(days(2) - 45) <= 0, "mid-months")
   end subroutine forcing_files
end program checks
