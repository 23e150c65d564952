!> Calls the adapters of examples/fortran/adapters for test_adapters.py: `adapters MODEL SCHEME`.
!> It reads in.bin, prints the status and the message, and writes the adapter's outputs to out.bin.
program adapters
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_si, only: air_sea_config, air_sea_setup
   use cmeps_adapter, only: cmeps_fluxes, cmeps_setup
   use fms_adapter, only: fms_ocean_fluxes, fms_setup
   use gotm_adapter, only: gotm_fluxes
   use mitgcm_adapter, only: mitgcm_fluxes, mitgcm_setup
   use nemo_adapter, only: nemo_setup, turb_bulkflux
   use roms_adapter, only: roms_fluxes, roms_setup
   implicit none
   integer, parameter :: wp = kind(1.0), nx = 8, ny = 7, tiles = 4, n = nx*ny*tiles
   real(wp), parameter :: untouched = -777      !! [1]
   real(wp), parameter :: zu = 10, zt = 2       !! [m]
   real(wp), parameter :: rho0 = 1025           !! [kg m-3]
   real(real64) :: stored(n, 12)                !! [mixed]
   real(wp), target :: x(n, 12), y(n, 12)       !! In and out, in the adapter's order [mixed]
   real(wp), pointer :: a(:, :, :), b(:, :, :)  !! The same on one grid [mixed]
   real(wp), pointer :: c(:, :, :, :, :), d(:, :, :, :, :)  !! And on tiles [mixed]
   type(air_sea_config) :: config
   character(len=300) :: message
   character(len=20) :: model, scheme
   integer :: status, file, i

   call get_command_argument(1, model)
   call get_command_argument(2, scheme)
   open (newunit=file, file="in.bin", access="stream", action="read")
   read (file) stored
   close (file)
   x = real(stored, wp)
   y = untouched
   a(1:nx, 1:ny*tiles, 1:12) => x
   b(1:nx, 1:ny*tiles, 1:12) => y
   c(1:nx, 1:ny, 1:2, 1:2, 1:12) => x
   d(1:nx, 1:ny, 1:2, 1:2, 1:12) => y

   select case (model)
   case ("nemo")
      call nemo_setup(config, trim(scheme), status, message)
      call turb_bulkflux(config, a(:, :, 1), a(:, :, 2), zt, zu, a(:, :, 3), a(:, :, 4), &
                         a(:, :, 5), a(:, :, 6), a(:, :, 7), b(:, :, 1), b(:, :, 2), b(:, :, 3), &
                         b(:, :, 4), b(:, :, 5), b(:, :, 6), status, message, b(:, :, 7), &
                         b(:, :, 8), b(:, :, 9))
   case ("fms")
      call fms_setup(config, trim(scheme), status, message)
      call fms_ocean_fluxes(config, x(:, 1), x(:, 2), x(:, 3), x(:, 4), x(:, 5), x(:, 6), &
                            x(:, 7) > 0, y(:, 1), y(:, 2), y(:, 3), y(:, 4), y(:, 5), status, &
                            message)
   case ("cmeps")
      call cmeps_setup(config, trim(scheme), 1.0e30_wp, status, message)
      call cmeps_fluxes(config, nint(x(:, 1)), x(:, 2), x(:, 3), x(:, 4), x(:, 5), x(:, 6), &
                        x(:, 7), x(:, 8), x(:, 9), x(:, 10), x(:, 11), y(:, 1), y(:, 2), y(:, 3), &
                        y(:, 4), y(:, 5), y(:, 6), y(:, 7), y(:, 8), y(:, 9), y(:, 10), y(:, 11), &
                        status, message)
   case ("roms")
      call roms_setup(config, trim(scheme), status, message)
      call roms_tile(istr=1, istrr=0, iendr=2, jstr=1, jstrr=0)  ! At the grid's corner
      if (status == 0) call roms_tile(istr=3, istrr=3, iendr=4, jstr=1, jstrr=0)
   case ("mitgcm", "mitgcm_rho")
      call mitgcm_setup(config, trim(scheme), status, message)
      if (model == "mitgcm") call mitgcm_tiles()
      if (model == "mitgcm_rho") call mitgcm_tiles(1.2_wp)
   case ("gotm")
      call air_sea_setup(config, trim(scheme), status, message)
      do i = 1, n
         call gotm_fluxes(config, zt, x(i, 1), x(i, 2), x(i, 3), x(i, 4), x(i, 5), x(i, 6), &
                          x(i, 7), rho0, y(i, 1), y(i, 2), y(i, 3), y(i, 4), y(i, 5), status, &
                          message)
         if (status /= 0) exit
      end do
   case default
      error stop "no such model"
   end select

   print "(i0, 1x, a)", status, trim(message)
   open (newunit=file, file="out.bin", access="stream", action="write", status="replace")
   write (file) real(y, real64)
   close (file)

contains

   !> The arrays are (-1:6, -2:25).
   subroutine roms_tile(istr, istrr, iendr, jstr, jstrr)
      integer, intent(in) :: istr, istrr, iendr, jstr, jstrr

      call roms_fluxes(config, -1, -2, istr, istrr, iendr, jstr, jstrr, 23, zu, zt, rho0, &
                       3985.0_wp, a(:, :, 1), a(:, :, 2), a(:, :, 3), a(:, :, 4), a(:, :, 5), &
                       a(:, :, 6), a(:, :, 7), a(:, :, 8), a(:, :, 9), b(:, :, 1), b(:, :, 2), &
                       b(:, :, 3), b(:, :, 4), b(:, :, 5), status, message)
   end subroutine roms_tile

   subroutine mitgcm_tiles(atmrho)
      real(wp), intent(in), optional :: atmrho  !! [kg m-3]

      call mitgcm_fluxes(config, 2, 1, zu, zt, 0.01_wp, 999.8_wp, c(:, :, :, :, 1), &
                         c(:, :, :, :, 2), c(:, :, :, :, 3), c(:, :, :, :, 4), c(:, :, :, :, 5), &
                         d(:, :, :, :, 1), d(:, :, :, :, 2), d(:, :, :, :, 3), d(:, :, :, :, 4), &
                         d(:, :, :, :, 5), status, message, atmrho)
   end subroutine mitgcm_tiles
end program adapters
