!> Run bulk and mkflux with every scheme, and the JRA55-do routine, on the points in inputs.bin.
!> Inputs and outputs are in the order that test_library.py lists.
program same_as_python
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux, only: flux_bulk => bulk, functions_businger, mkflux, roughness_charnock, &
      scheme_coare3p0, scheme_coare3p6, scheme_sea_ice, scheme_sea_ice_andreas, &
      scheme_sea_ice_lupkes, similarity_parts, &
      sublayer_sheppard, surface_rigid_lid, water_type_ib
   implicit none
   interface
      subroutine bulk(wsx, wsy, qla, qsn, evp, tu, qu, dtu, dqu, w10n, us, vs, sat, qar, wdv, slp, &
                      sst, imx, jmx, atexl, altu, altt, altq)
         import :: real64
         implicit none
         integer, intent(in) :: imx, jmx
         real(real64), dimension(imx, jmx), intent(out) :: &
            wsx, wsy, qla, qsn, evp, tu, qu, dtu, dqu, w10n  !! [SI]
         real(real64), dimension(imx, jmx), intent(in) :: &
            us, vs, sat, qar, wdv, slp, sst, atexl  !! [SI]
         real(real64), intent(in) :: altu, altt, altq  !! [m]
      end subroutine bulk
   end interface
   integer, parameter :: nx = 200, ny = 100
   real(real64), allocatable :: x(:, :, :), y(:, :, :)  !! [CGS]
   real(real64) :: colder  !! Ice, than water [K]
   type(similarity_parts) :: parts
   integer, allocatable :: flag(:, :)
   integer :: unit, scheme, status

   allocate (x(nx, ny, 14), y(nx, ny, 20), flag(nx, ny))
   open (newunit=unit, file="inputs.bin", access="stream", action="read")
   read (unit) x
   close (unit)
   open (newunit=unit, file="outputs.bin", access="stream", action="write", status="replace")
   parts = similarity_parts(functions=functions_businger, roughness=roughness_charnock, &
                            sublayer=sublayer_sheppard, charnock=0.02_real64, &
                            roughness_length=1/64.0_real64)
   do scheme = 1, scheme_sea_ice_lupkes
      colder = merge(35, 0, scheme == scheme_sea_ice .or. scheme >= scheme_sea_ice_andreas)
      call flux_bulk(scheme, nx, ny, x(:, :, 1), x(:, :, 2) - colder, x(:, :, 3), x(:, :, 4), &
         x(:, :, 5), x(:, :, 6), y(:, :, 1), y(:, :, 2), y(:, :, 3), flag, stress=y(:, :, 4), &
         wind_height=x(:, :, 7), temperature_height=200.0_real64, wind_u=x(:, :, 8), &
         wind_v=x(:, :, 9), shortwave_down=x(:, :, 10), longwave_down=x(:, :, 11), &
         cool_skin=scheme >= scheme_coare3p0 .and. scheme <= scheme_coare3p6, stress_u=y(:, :, 5), &
         stress_v=y(:, :, 6), drag_coefficient=y(:, :, 7), heat_coefficient=y(:, :, 8), &
         moisture_coefficient=y(:, :, 9), air_density=y(:, :, 10), &
         surface_specific_humidity=y(:, :, 11), friction_velocity=y(:, :, 12), &
         obukhov_length=y(:, :, 13), sensible_heat_flux_derivative=y(:, :, 14), &
         latent_heat_flux_derivative=y(:, :, 15), skin_temperature=y(:, :, 16), &
         reference_wind=y(:, :, 17), neutral_wind=y(:, :, 18), reference_temperature=y(:, :, 19), &
         reference_specific_humidity=y(:, :, 20), parts=parts)
      write (unit) y, real(flag, real64)
      call mkflux(scheme, nx, ny, x(:, :, 1), x(:, :, 2) - colder, flag, status, &
         surface=surface_rigid_lid, water_type=water_type_ib, balance_freshwater=.true., &
         air_temperature=x(:, :, 3), specific_humidity=x(:, :, 4), wind_speed=x(:, :, 5), &
         pressure=x(:, :, 6), shortwave_down=x(:, :, 10), longwave_down=x(:, :, 11), &
         precipitation=x(:, :, 12), ice_fraction=x(:, :, 13), cell_area=x(:, :, 14), &
         salinity=34.0_real64, salinity_observed=35.0_real64, ice_heat_flux=-4.0e3_real64, &
         ice_freshwater_flux=1.0e-6_real64, runoff=2.0e-6_real64, stress=y(:, :, 1), &
         shortwave_flux=y(:, :, 2), longwave_flux=y(:, :, 3), latent_heat_flux=y(:, :, 4), &
         sensible_heat_flux=y(:, :, 5), net_heat_flux=y(:, :, 6), evaporation=y(:, :, 7), &
         freshwater_flux=y(:, :, 8), freshwater_heat_flux=y(:, :, 9), &
         temperature_tendency=y(:, :, 10), salinity_tendency=y(:, :, 11), &
         thickness_tendency=y(:, :, 12), parts=parts)
      write (unit) y(:, :, :12), real(flag, real64)
   end do
   call bulk(y(:, :, 1), y(:, :, 2), y(:, :, 3), y(:, :, 4), y(:, :, 5), y(:, :, 6), y(:, :, 7), &
             y(:, :, 8), y(:, :, 9), y(:, :, 10), x(:, :, 8)/100, x(:, :, 9)/100, x(:, :, 3), &
             x(:, :, 4), x(:, :, 5)/100, x(:, :, 6), x(:, :, 2), nx, ny, x(:, :, 1), 15.0_real64, &
             2.0_real64, 3.0_real64)
   write (unit) y(:, :, :10)
   close (unit)
end program same_as_python
