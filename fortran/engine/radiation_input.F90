!> Sunlight entering the water, and longwave radiation coming down, from any form of each.
!> What is measured is taken before what cloud cover implies.
module bulkflux_radiation_input
   use bulkflux_air_input, only: add_air_needs
   use bulkflux_albedo, only: albedo_given, albedo_large_yeager, albedo_payne, sea_albedo
   use bulkflux_block, only: block_t
   use bulkflux_cloud_longwave, only: longwave_clark, longwave_from_cloud, longwave_hastenrath
   use bulkflux_job, only: job_t, opt_albedo_formula, opt_longwave_formula
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_quantities, only: in_albedo, in_cloud_fraction, in_daily_mean_shortwave, &
      in_day_of_year, in_latitude, in_longitude, in_longwave_down, in_longwave_net, &
      in_shortwave_down, in_shortwave_net, in_sst_observed, in_step_length, in_time_of_day, &
      n_inputs
   use bulkflux_radiation, only: longwave_down_from_net
   use bulkflux_sun, only: share_of_daily_mean, shortwave_from_cloud, sine_of_altitude
   use bulkflux_types, only: surface_state_t
   use bulkflux_warm_layer, only: place_t
   implicit none
   private
   public :: add_albedo_needs, add_longwave_needs, add_shortwave_needs, add_sun_needs, &
             add_sunlight_needs, load_radiation

   type, public :: radiation_t
      real(wp), dimension(nb) :: shortwave_down, daily_mean, longwave_net  !! [W m-2]
      real(wp), dimension(nb) :: albedo, cloud  !! [1]
      real(wp) :: sun(nb)           !! The sine of its altitude [1]
      real(wp) :: sst_observed(nb)  !! [degC]
      real(wp) :: day(nb)           !! Of the year [day]
      real(wp) :: step(nb)          !! [s]
   end type radiation_t

contains

   pure subroutine add_sun_needs(needed)
      logical(lk), intent(inout) :: needed(n_inputs)

      needed([in_day_of_year, in_time_of_day, in_latitude, in_longitude]) = .true.
   end subroutine add_sun_needs

   !> For the sunlight that comes down.
   pure subroutine add_sunlight_needs(given, needed)
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      if (given(in_shortwave_down) .or. &
          .not. (given(in_daily_mean_shortwave) .or. given(in_cloud_fraction))) then
         needed(in_shortwave_down) = .true.
      else if (given(in_daily_mean_shortwave)) then
         needed([in_daily_mean_shortwave, in_step_length]) = .true.
         call add_sun_needs(needed)
      else
         needed(in_cloud_fraction) = .true.
         call add_sun_needs(needed)
      end if
   end subroutine add_sunlight_needs

   pure subroutine add_albedo_needs(job, given, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      select case (job%option(opt_albedo_formula))
      case (albedo_given)
         needed(in_albedo) = .true.
      case (albedo_large_yeager)
         needed(in_latitude) = .true.
      case default
         call add_sun_needs(needed)
      end select
      if (job%option(opt_albedo_formula) == albedo_payne) call add_sunlight_needs(given, needed)
   end subroutine add_albedo_needs

   !> For the sunlight that enters the water.
   pure subroutine add_shortwave_needs(job, given, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      if (given(in_shortwave_net) .and. .not. given(in_shortwave_down)) then
         needed(in_shortwave_net) = .true.
      else
         call add_sunlight_needs(given, needed)
         call add_albedo_needs(job, given, needed)
      end if
   end subroutine add_shortwave_needs

   pure subroutine add_longwave_needs(job, given, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      if (given(in_longwave_down) .or. &
          .not. (given(in_longwave_net) .or. given(in_cloud_fraction))) then
         needed(in_longwave_down) = .true.
      else if (given(in_longwave_net)) then
         needed([in_longwave_net, in_sst_observed]) = .true.
      else
         needed(in_cloud_fraction) = .true.
         call add_air_needs(given, needed)
         if (any(job%option(opt_longwave_formula) == [longwave_clark, longwave_hastenrath])) then
            needed(in_latitude) = .true.
         end if
      end if
   end subroutine add_longwave_needs

   !> The air, the SST and the latitude must be loaded.
   subroutine load_radiation(blk, place, radiation, state)
      type(block_t), intent(inout) :: blk
      type(place_t), intent(inout) :: place
      type(radiation_t), intent(inout) :: radiation
      type(surface_state_t), intent(inout) :: state

      if (blk%job%used(in_cloud_fraction)) call load_input(blk, in_cloud_fraction, radiation%cloud)
      if (blk%job%used(in_time_of_day)) then
         call load_input(blk, in_time_of_day, place%time_of_day)
         call load_input(blk, in_longitude, place%longitude)
      end if
      call load_shortwave(blk, place, radiation, state)
      call load_input(blk, in_sst_observed, radiation%sst_observed)
      if (blk%job%used(in_longwave_net)) then
         call load_input(blk, in_longwave_net, radiation%longwave_net)
         state%longwave_down = longwave_down_from_net(radiation%longwave_net, &
                                                      radiation%sst_observed)
      else if (blk%job%used(in_cloud_fraction) .and. .not. blk%job%used(in_longwave_down)) then
         state%longwave_down = longwave_down_from_net(longwave_from_cloud( &
            blk%job%option(opt_longwave_formula), blk%job%scheme%molar, radiation%cloud, &
            state%sst, state%air_temperature, state%humidity, state%pressure, state%latitude), &
            state%sst)
      else
         call load_input(blk, in_longwave_down, state%longwave_down)
      end if
   end subroutine load_radiation

   subroutine load_shortwave(blk, place, radiation, state)
      type(block_t), intent(inout) :: blk
      type(place_t), intent(in) :: place
      type(radiation_t), intent(inout) :: radiation
      type(surface_state_t), intent(inout) :: state

      if (blk%job%used(in_day_of_year)) then
         call load_sun(blk, place, state%latitude, radiation)
      else if (blk%job%used(in_shortwave_down) .or. blk%job%used(in_albedo) &
               .or. blk%job%option(opt_albedo_formula) /= albedo_given) then
         radiation%sun = 1
         call load_input(blk, in_shortwave_down, radiation%shortwave_down)
      end if
      ! Departure: the manual's eq. 9.3 takes the albedo from net sunlight too, losing it twice.
      if (blk%job%used(in_shortwave_net) .or. .not. (blk%job%used(in_albedo) &
          .or. blk%job%option(opt_albedo_formula) /= albedo_given)) then
         call load_input(blk, in_shortwave_net, state%shortwave_net)
         return
      end if
      if (blk%job%used(in_albedo)) then
         call load_input(blk, in_albedo, radiation%albedo)
      else
         radiation%albedo = sea_albedo(blk%job%option(opt_albedo_formula), state%latitude, &
                                       radiation%sun, radiation%shortwave_down)
      end if
      state%shortwave_net = (1 - radiation%albedo)*radiation%shortwave_down
   end subroutine load_shortwave

   !> The sun's height, at the middle of any step, and the sunlight that comes down.
   subroutine load_sun(blk, place, latitude, radiation)
      type(block_t), intent(inout) :: blk
      type(place_t), intent(in) :: place
      real(wp), intent(in) :: latitude(nb)  !! [degree]
      type(radiation_t), intent(inout) :: radiation
      real(wp) :: day(nb)  !! Whole [day]

      call load_input(blk, in_day_of_year, radiation%day)
      day = aint(radiation%day)
      if (blk%job%used(in_daily_mean_shortwave)) then
         call load_input(blk, in_daily_mean_shortwave, radiation%daily_mean)
         call load_input(blk, in_step_length, radiation%step)
         radiation%sun = sine_of_altitude(day, place%time_of_day + radiation%step/2, latitude, &
                                          place%longitude)
         radiation%shortwave_down = radiation%daily_mean &
            *share_of_daily_mean(day, place%time_of_day, radiation%step, latitude, place%longitude)
         return
      end if
      radiation%sun = sine_of_altitude(day, place%time_of_day, latitude, place%longitude)
      if (blk%job%used(in_cloud_fraction) .and. .not. blk%job%used(in_shortwave_down)) then
         radiation%shortwave_down = shortwave_from_cloud(radiation%sun, radiation%cloud, day, &
                                                         latitude)
      else
         call load_input(blk, in_shortwave_down, radiation%shortwave_down)
      end if
   end subroutine load_sun
end module bulkflux_radiation_input
