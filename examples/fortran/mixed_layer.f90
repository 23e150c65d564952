!> A mixed layer with a free surface, over a layer that only takes the sunlight left. It steps a
!> year under the files of make_forcing, checks its budgets, and writes state.bin.
!> The rows are shared among MPI ranks, and the result has the same bits on any number of them.
program mixed_layer
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux, only: bulk_fields, flag_invalid, forcing_file, freshwater_sum_size, heat_fields, &
      mean_freshwater, mid_month_days, mkflux, open_forcing, rain_fields, read_forcing, &
      runoff_fields, scheme_kondo, shortwave_absorption, status_ok, wind_fields
   use mpi_f08, only: mpi_abort, mpi_allreduce, mpi_comm_rank, mpi_comm_size, mpi_comm_world, &
      mpi_finalize, mpi_in_place, mpi_init, mpi_integer8, mpi_real8, mpi_sum
   implicit none
   integer, parameter :: nx = 24, ny = 13, steps_a_day = 4
   real(real64), parameter :: dt = 86400.0_real64/steps_a_day  !! [s]
   real(real64), parameter :: capacity = 3.99e7_real64         !! Of sea water [erg cm-3 K-1]
   real(real64), parameter :: first_thickness = 5000, first_salinity = 35  !! [cm], [1e-3]
   character(len=*), parameter :: groups(5) = ["wind  ", "heat  ", "bulk  ", "rain  ", "runoff"]
   integer, parameter :: sizes(5) = [wind_fields, heat_fields, bulk_fields, rain_fields, &
                                     runoff_fields]
   type(forcing_file) :: files(5)
   real(real64) :: forcing(nx, ny, sum(sizes))          !! The groups' fields in turn [CGS]
   real(real64), dimension(nx, ny) :: mask, area        !! [1], [cm2]
   real(real64), dimension(nx, ny) :: sst, first_sst    !! [degC]
   real(real64), dimension(nx, ny) :: salinity          !! [1e-3]
   real(real64), dimension(nx, ny) :: thickness         !! [cm]
   real(real64), dimension(nx, ny) :: water_in          !! So far [cm]
   real(real64), dimension(nx, ny) :: heat_in, heat_below  !! So far [erg cm-2]
   character(len=300) :: message
   integer :: rank, ranks, south, north, status, step, k

   call mpi_init()
   call mpi_comm_rank(mpi_comm_world, rank)
   call mpi_comm_size(mpi_comm_world, ranks)
   south = rank*ny/ranks + 1
   north = (rank + 1)*ny/ranks
   do k = 1, size(files)
      call open_forcing(files(k), trim(groups(k))//".bin", nx, ny, sizes(k), mid_month_days(365), &
                        status, message, period=365.0_real64)
      call check()
   end do

   mask = 1
   mask(5:8, 4:11) = 0
   area = spread([(1.0e14_real64*(200 - 3*(k - 7)**2), k=1, ny)], 1, nx)
   call load(0.0_real64)
   first_sst = forcing(:, :, 5)
   sst = first_sst
   salinity = first_salinity
   thickness = first_thickness
   water_in = 0
   heat_in = 0
   heat_below = 0
   do step = 1, 365*steps_a_day
      call load((step - 0.5_real64)/steps_a_day)
      call advance(north - south + 1, forcing(:, south:north, :))
   end do
   call report()
   call mpi_finalize()

contains

   subroutine load(day)
      real(real64), intent(in) :: day  !! [day]
      integer :: k

      do k = 1, size(files)
         call read_forcing(files(k), day, forcing(:, :, sum(sizes(:k - 1)) + 1:sum(sizes(:k))), &
                           status, message)
         call check()
      end do
   end subroutine load

   subroutine advance(rows, f)
      integer, intent(in) :: rows
      real(real64), intent(in) :: f(nx, rows, sum(sizes))  !! [CGS]
      real(real64), dimension(nx, rows) :: shortwave, net, carried  !! [erg s-1 cm-2]
      real(real64), dimension(nx, rows) :: warming, rise, grown     !! [K s-1], [cm s-1], [cm]
      real(real64) :: absorbed(1, 1, 2)  !! [erg s-1 cm-2]
      real(real64) :: mean               !! Of the fresh water [cm s-1]
      integer(int64) :: sums(freshwater_sum_size)
      integer :: flag(nx, rows), pass, i, j

      associate (t => sst(:, south:north), s => salinity(:, south:north), &
                 h => thickness(:, south:north), sea => mask(:, south:north))
         ! The first pass finds the mean of the fresh water, and the second takes it away.
         mean = 0
         do pass = 1, 2
            call mkflux(scheme_kondo, nx, rows, sea, t, flag, status, message, &
               shortwave_net=f(:, :, 3), longwave_net=f(:, :, 4), sst_observed=f(:, :, 5), &
               air_temperature=f(:, :, 6), specific_humidity=f(:, :, 7), wind_speed=f(:, :, 8), &
               pressure=f(:, :, 9), precipitation=f(:, :, 10), runoff=f(:, :, 11), salinity=s, &
               salinity_observed=first_salinity, layer_thickness=h, &
               cell_area=area(:, south:north), freshwater_mean=mean, freshwater_sums=sums, &
               shortwave_flux=shortwave, net_heat_flux=net, freshwater_heat_flux=carried, &
               temperature_tendency=warming, thickness_tendency=rise)
            call check()
            if (pass == 2) exit
            call mpi_allreduce(mpi_in_place, sums, size(sums), mpi_integer8, mpi_sum, &
                               mpi_comm_world)
            mean = mean_freshwater(sums)
         end do
         if (any(iand(flag, flag_invalid) /= 0)) error stop "an input is impossible"

         do j = 1, rows
            do i = 1, nx
               call shortwave_absorption(1, 1, 2, shortwave(i:i, j:j), &
                                         [0.0_real64, h(i, j), 2*h(i, j)], absorbed, status)
               heat_below(i, south + j - 1) = heat_below(i, south + j - 1) + dt*absorbed(1, 1, 2)
            end do
         end do
         ! Fresh water comes at the layer's temperature, and dilutes its salt.
         grown = h + dt*rise
         t = t + dt*warming*h/grown
         s = s*h/grown
         h = grown
         water_in(:, south:north) = water_in(:, south:north) + dt*rise
         heat_in(:, south:north) = heat_in(:, south:north) + dt*(net + carried)
      end associate
   end subroutine advance

   subroutine report()
      real(real64) :: state(nx, ny, 6)  !! [each its own]
      integer :: unit

      state = reshape([sst, salinity, thickness, water_in, heat_in, heat_below], shape(state))
      state(:, :south - 1, :) = 0
      state(:, north + 1:, :) = 0
      call mpi_allreduce(mpi_in_place, state, size(state), mpi_real8, mpi_sum, mpi_comm_world)
      if (rank /= 0) return
      associate (t => state(:, :, 1), s => state(:, :, 2), h => state(:, :, 3))
         print "(a, f8.4)", "mean SST (degC)", sum(t*area*mask)/sum(area*mask)
         print "(a, es9.2)", "relative error of heat  ", &
            maxval(abs(capacity*(t*h - first_sst*first_thickness) + state(:, :, 6) &
                       - state(:, :, 5)))/maxval(capacity*t*h), &
            "relative error of salt  ", maxval(abs(s*h/(first_salinity*first_thickness) - 1)), &
            "relative error of water ", maxval(abs((h - state(:, :, 4))/first_thickness - 1)), &
            "relative change of volume", abs(sum(h*area)/sum(first_thickness*area) - 1)
      end associate
      open (newunit=unit, file="state.bin", access="stream", action="write", status="replace")
      write (unit) state(:, :, :3)
      close (unit)
   end subroutine report

   subroutine check()
      if (status == status_ok) return
      print "(a)", trim(message)
      call mpi_abort(mpi_comm_world, 1)
   end subroutine check
end program mixed_layer
