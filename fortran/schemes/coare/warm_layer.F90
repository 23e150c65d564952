!> The diurnal warm layer of Fairall et al. (1996), after Price et al. (1986).
module bulkflux_coare_warm_layer
   use bulkflux_coare_properties, only: sea_density, sea_heat_capacity
   use bulkflux_constants, only: day => seconds_in_day
   use bulkflux_gravity, only: gravity_at
   use bulkflux_kinds, only: nb, wp
   use bulkflux_radiation, only: longwave_flux
   use bulkflux_sea_water, only: sea_expansion
   use bulkflux_types, only: flux_t, surface_state_t
   use bulkflux_vector_math, only: vexp
   use bulkflux_warm_layer, only: layer_absorbed, layer_depth, layer_heat, layer_heat_flux, &
      layer_local_time, layer_momentum, layer_size, layer_skin_depression, layer_stage, &
      layer_stress, layer_warming, place_t
   implicit none
   private
   public :: advance_layer

   real(wp), parameter :: depth_max = 19.0_wp     !! [m]
   real(wp), parameter :: richardson = 0.65_wp  !! Critical, of the layer [1]

contains

   !> Bring the layer to the time of the record in `state`. As in NOAA's program, the step is the
   !> difference of two local times, so whole days missing from a series are not seen.
   pure subroutine advance_layer(state, flux, place, layer)
      type(surface_state_t), intent(in) :: state
      type(flux_t), intent(in) :: flux  !! Not set: the layer holds those of the record before
      type(place_t), intent(in) :: place
      real(wp), intent(inout) :: layer(nb, layer_size)  !! [each its own]
      real(wp) :: now(nb), step(nb)  !! [s]
      real(wp) :: loss(nb)           !! All but the sunlight [W m-2]
      real(wp) :: stepped(nb, layer_size)  !! [each its own]
      logical :: reset(nb)
      integer :: k

      associate (unused => flux)  ! The interface asks for it.
      end associate
      now = modulo(place%time_of_day + (place%longitude + 7.5_wp)*(day/360), day)
      step = now - layer(:, layer_local_time)
      layer(:, layer_local_time) = now
      where (layer(:, layer_stage) > 0 .and. now <= day/4)
         layer(:, layer_stage) = max(layer(:, layer_stage), 2.0_wp)
      end where
      reset = layer(:, layer_stage) < 2 .or. step < 0
      where (reset)
         layer(:, layer_stage) = min(max(layer(:, layer_stage), 1.0_wp), 2.0_wp)
         layer(:, layer_heat) = 0
         layer(:, layer_momentum) = 0
         layer(:, layer_depth) = depth_max
         layer(:, layer_absorbed) = 0.5_wp
         layer(:, layer_warming) = 0
      end where
      loss = -longwave_flux(state%longwave_down, state%sst - layer(:, layer_skin_depression)) &
             - layer(:, layer_heat_flux)
      where (.not. reset .and. layer(:, layer_absorbed)*state%shortwave_net - loss >= 50)
         layer(:, layer_stage) = 3
      end where
      stepped = layer
      call accumulate(state, loss, max(step, 0.0_wp), stepped)
      do k = layer_heat, layer_warming
         where (layer(:, layer_stage) > 2) layer(:, k) = stepped(:, k)
      end do
   end subroutine advance_layer

   pure subroutine accumulate(state, loss, step, layer)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: loss(nb)  !! [W m-2]
      real(wp), intent(in) :: step(nb)  !! [s]
      real(wp), intent(inout) :: layer(nb, layer_size)  !! [each its own]
      real(wp), parameter :: least = 1.0e-6_wp  !! Keeps zero out of a divisor [any unit]
      real(wp) :: buoyancy(nb)  !! Of a degree [m s-2 K-1]
      real(wp) :: heat(nb)      !! After the step [J m-2]
      logical :: warm(nb)
      integer :: pass

      associate (absorbed => layer(:, layer_absorbed), depth => layer(:, layer_depth), &
                 momentum => layer(:, layer_momentum))
         buoyancy = sea_expansion(state%sst)*gravity_at(state%latitude)
         momentum = max(momentum + max(layer(:, layer_stress), 0.002_wp)*step, least)
         heat = layer(:, layer_heat) + (absorbed*state%shortwave_net - loss)*step
         warm = heat > 0
         do pass = 1, 5
            absorbed = merge(share_absorbed(depth), 0.75_wp, warm)
            heat = layer(:, layer_heat) + (absorbed*state%shortwave_net - loss)*step
            where (heat > 0) depth = min(depth_max, momentum*sqrt( &
               2*richardson*sea_heat_capacity/(buoyancy*sea_density*max(heat, least))))
         end do
         depth = merge(depth, depth_max, warm)
         layer(:, layer_heat) = heat
         layer(:, layer_warming) = sqrt(2*buoyancy/(richardson*sea_density) &
                                        *(max(heat, 0.0_wp)/sea_heat_capacity)**3)/momentum
      end associate
   end subroutine accumulate

   !> Of the sunlight entering the water, in three bands.
   pure function share_absorbed(depth) result(share)
      real(wp), intent(in) :: depth(nb)  !! [m]
      real(wp) :: share(nb)              !! [1]
      real(wp), parameter :: weight(3) = [0.28_wp, 0.27_wp, 0.45_wp]    !! [1]
      real(wp), parameter :: scale(3) = [0.014_wp, 0.357_wp, 12.82_wp]  !! [m]
      integer :: band

      share = 1
      do band = 1, 3
         share = share - weight(band)*scale(band)*(1 - vexp(-depth/scale(band)))/depth
      end do
   end function share_absorbed
end module bulkflux_coare_warm_layer
