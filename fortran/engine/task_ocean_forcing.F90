!> The task behind mkflux: all that the surface gives an ocean model's top layer.
!> "9.n" are equations of the MRI.COM manual.
module bulkflux_task_ocean_forcing
   use bulkflux_block, only: judge, window_t
   use bulkflux_bulk_formulas, only: scheme_t
   use bulkflux_job, only: balance_measure, freshwater_bulk, heat_bulk, n_options, &
      opt_balance_freshwater, opt_freshwater, opt_heat, opt_surface, opt_water_type, surface_free
   use bulkflux_kinds, only: nb, wp
   use bulkflux_load, only: take
   use bulkflux_ocean_budget, only: freshwater_heat, longwave_flux, restoring_freshwater, &
      restoring_heat, restoring_salinity, salt_flux, warming, water_density
   use bulkflux_quantities, only: has, in_air_temperature, in_cell_area, in_freshwater_mean, &
      in_ice_fraction, in_ice_freshwater_flux, in_ice_heat_flux, in_initial_layer_thickness, &
      in_layer_thickness, in_mask, in_piston_velocity, in_precipitation, in_runoff, in_salinity, &
      in_salinity_observed, in_salinity_restoring_time, in_sst, in_sst_observed, &
      in_sst_restoring_time, in_stress_u, in_stress_v, out_evaporation, out_flag, &
      out_freshwater_flux, out_freshwater_heat_flux, out_latent_heat_flux, out_longwave_flux, &
      out_net_heat_flux, out_salinity_tendency, out_sensible_heat_flux, out_shortwave_flux, &
      out_stress, out_stress_u, out_stress_v, out_temperature_tendency, out_thickness_tendency, &
      set, set_of
   use bulkflux_radiation_input, only: longwave_needs, shortwave_needs
   use bulkflux_shortwave_penetration, only: transmitted
   use bulkflux_store, only: put, put_flag, put_nothing, wants
   use bulkflux_task_fluxes, only: flux_needs, put_stress, read_air, workspace_t
   implicit none
   private
   public :: compute_forcing, forcing_needs, main_outputs

   !> The inputs that this task adds to those of the fluxes.
   type, public :: ocean_workspace_t
      real(wp), dimension(nb) :: stress_u, stress_v  !! [N m-2]
      real(wp), dimension(nb) :: runoff, ice_freshwater_flux, freshwater_mean  !! [kg m-2 s-1]
      real(wp), dimension(nb) :: thickness, initial_thickness                  !! [m]
      real(wp), dimension(nb) :: sst_restoring_time, salinity_restoring_time   !! [s]
      real(wp) :: salinity_observed(nb)  !! [1e-3]
      real(wp) :: piston_velocity(nb)    !! [m s-1]
      real(wp) :: cell_area(nb)          !! Read only to be checked [m2]
      real(wp) :: ice_fraction(nb)       !! [1]
      real(wp) :: ice_heat_flux(nb)      !! [W m-2]
   end type ocean_workspace_t

   integer, parameter :: given_stress(2) = [in_stress_u, in_stress_v]

contains

   !> The outputs on which a model runs. A gap in what only the others need leaves these whole.
   pure function main_outputs(given) result(outputs)
      integer(set), intent(in) :: given
      integer :: outputs(4)

      outputs = [out_temperature_tendency, out_salinity_tendency, out_freshwater_heat_flux, &
                 merge(out_stress, out_flag, has(given, given_stress))]
   end function main_outputs

   !> The inputs that an output depends on; none if this task has no such output.
   pure recursive function forcing_needs(option, scheme, given, output) result(needs)
      integer, intent(in) :: option(n_options)
      type(scheme_t), intent(in) :: scheme
      integer(set), intent(in) :: given
      integer, intent(in) :: output
      integer(set) :: needs

      select case (output)
      case (out_flag)
         needs = 0
      case (out_stress, out_stress_u, out_stress_v)
         needs = with([in_ice_fraction], flux_needs(option, scheme, given, output))
         if (has(given, given_stress)) needs = set_of(given_stress)
      case (out_latent_heat_flux, out_sensible_heat_flux, out_evaporation)
         needs = with([in_ice_fraction], flux_needs(option, scheme, given, output))
      case (out_shortwave_flux)
         needs = with([in_ice_fraction], shortwave_needs(given))
      case (out_longwave_flux)
         needs = with([in_ice_fraction, in_sst], longwave_needs(given))
      case (out_net_heat_flux)
         needs = set_of([in_sst, in_sst_observed, in_layer_thickness, in_sst_restoring_time])
         if (option(opt_heat) == heat_bulk) then
            needs = with([in_ice_heat_flux], iany([of(out_shortwave_flux), of(out_longwave_flux), &
                                                   of(out_latent_heat_flux)]))
         end if
      case (out_temperature_tendency)
         needs = with([in_layer_thickness], of(out_net_heat_flux))
      case (out_freshwater_flux, out_thickness_tendency)
         needs = 0
         if (option(opt_freshwater) == freshwater_bulk) needs = freshwater_needs()
      case (out_freshwater_heat_flux)
         needs = of(out_freshwater_flux)
      case (out_salinity_tendency)
         needs = salinity_needs()
      case default
         needs = 0
         return
      end select
      needs = ibset(needs, in_mask)

   contains

      pure recursive integer(set) function of(other)
         integer, intent(in) :: other

         of = forcing_needs(option, scheme, given, other)
      end function of

      pure recursive integer(set) function freshwater_needs() result(more)
         more = with([in_precipitation, in_runoff, in_ice_freshwater_flux, in_freshwater_mean], &
                     of(out_evaporation))
         if (btest(given, in_salinity_observed)) then
            more = with([in_salinity, in_salinity_observed, in_piston_velocity], more)
         end if
         if (option(opt_balance_freshwater) /= 0) more = ibset(more, in_cell_area)
      end function freshwater_needs

      pure recursive integer(set) function salinity_needs() result(more)
         if (option(opt_freshwater) == freshwater_bulk) then
            more = freshwater_needs()
            if (option(opt_surface) /= surface_free) then
               more = with([in_salinity, in_layer_thickness], more)
            end if
         else
            more = set_of([in_salinity, in_salinity_observed, in_salinity_restoring_time])
            if (option(opt_surface) == surface_free &
                .and. btest(given, in_initial_layer_thickness)) then
               more = with([in_initial_layer_thickness, in_layer_thickness], more)
            end if
         end if
      end function salinity_needs
   end function forcing_needs

   pure integer(set) function with(members, others)
      integer, intent(in) :: members(:)
      integer(set), intent(in) :: others

      with = ior(set_of(members), others)
   end function with

   subroutine compute_forcing(window, work, ocean)
      type(window_t), intent(inout) :: window
      type(workspace_t), intent(inout) :: work
      type(ocean_workspace_t), intent(inout) :: ocean
      real(wp) :: open_water(nb)  !! [1]

      call read_air(window, work)
      call read_ocean(window, ocean)
      call judge(window, work%flux%flag)
      if (window%empty) then
         call put_nothing(window)
         return
      end if
      open_water = 1 - ocean%ice_fraction
      if (btest(window%used, in_air_temperature)) then
         call work%scheme%exchange(work%air, work%request, work%flux)
         work%flux%stress = open_water*work%flux%stress
         work%flux%sensible = open_water*work%flux%sensible
         work%flux%latent = open_water*work%flux%latent
         work%flux%evaporation = open_water*work%flux%evaporation
      else  ! No output that was asked for depends on these.
         work%flux%sensible = 0
         work%flux%latent = 0
         work%flux%evaporation = 0
      end if
      if (btest(window%used, in_stress_u)) then
         call put(window, out_stress_u, ocean%stress_u)
         call put(window, out_stress_v, ocean%stress_v)
         call put(window, out_stress, sqrt(ocean%stress_u**2 + ocean%stress_v**2))
      else
         call put_stress(window, work%wind, work%flux%stress)
      end if
      call put_heat(window, work, ocean, open_water)
      call put_water(window, work, ocean, open_water)
      call put_flag(window, work%flux%flag)
   end subroutine compute_forcing

   subroutine read_ocean(window, ocean)
      type(window_t), intent(inout) :: window
      type(ocean_workspace_t), intent(inout) :: ocean

      call take(window, in_stress_u, ocean%stress_u)
      call take(window, in_stress_v, ocean%stress_v)
      call take(window, in_runoff, ocean%runoff)
      call take(window, in_salinity_observed, ocean%salinity_observed)
      call take(window, in_piston_velocity, ocean%piston_velocity)
      call take(window, in_cell_area, ocean%cell_area)
      call take(window, in_freshwater_mean, ocean%freshwater_mean)
      call take(window, in_ice_fraction, ocean%ice_fraction)
      call take(window, in_ice_heat_flux, ocean%ice_heat_flux)
      call take(window, in_ice_freshwater_flux, ocean%ice_freshwater_flux)
      call take(window, in_layer_thickness, ocean%thickness)
      call take(window, in_initial_layer_thickness, ocean%initial_thickness)
      call take(window, in_sst_restoring_time, ocean%sst_restoring_time)
      call take(window, in_salinity_restoring_time, ocean%salinity_restoring_time)
   end subroutine read_ocean

   subroutine put_heat(window, work, ocean, open_water)
      type(window_t), intent(in) :: window
      type(workspace_t), intent(in) :: work
      type(ocean_workspace_t), intent(in) :: ocean
      real(wp), intent(in) :: open_water(nb)  !! [1]
      real(wp), dimension(nb) :: shortwave, longwave, net  !! Into the ocean [W m-2]
      logical :: bulk

      bulk = window%job%option(opt_heat) == heat_bulk
      shortwave = open_water*work%air%shortwave_net
      longwave = open_water*longwave_flux(work%air%longwave_down, work%air%sst)
      if (bulk) then  ! 9.2
         net = shortwave + longwave + work%flux%latent + work%flux%sensible + ocean%ice_heat_flux
      else
         net = restoring_heat(work%air%sst, work%radiation%sst_observed, ocean%thickness, &
                              ocean%sst_restoring_time)
      end if
      call put(window, out_shortwave_flux, shortwave)
      call put(window, out_longwave_flux, longwave)
      call put(window, out_latent_heat_flux, work%flux%latent)
      call put(window, out_sensible_heat_flux, work%flux%sensible)
      call put(window, out_net_heat_flux, net)
      if (.not. wants(window, out_temperature_tendency)) return
      ! Sunlight that passes through the layer does not warm it.
      if (bulk) then
         net = net - shortwave*transmitted(window%job%option(opt_water_type), ocean%thickness)
      end if
      call put(window, out_temperature_tendency, warming(net, ocean%thickness))
   end subroutine put_heat

   subroutine put_water(window, work, ocean, open_water)
      type(window_t), intent(in) :: window
      type(workspace_t), intent(inout) :: work
      type(ocean_workspace_t), intent(in) :: ocean
      real(wp), intent(in) :: open_water(nb)  !! [1]
      real(wp) :: freshwater(nb)  !! Into the ocean [kg m-2 s-1]
      real(wp) :: rise(nb)        !! Of the layer's thickness [m s-1]
      real(wp) :: salting(nb)     !! [1e-3 s-1]

      freshwater = 0
      rise = 0
      salting = 0
      if (window%job%option(opt_freshwater) == freshwater_bulk) then
         if (btest(window%used, in_salinity_observed)) then
            call restoring_freshwater(work%air%salinity, ocean%salinity_observed, &
                                      ocean%piston_velocity, freshwater, work%flux%flag)
         end if
         freshwater = freshwater + open_water*work%air%precipitation - work%flux%evaporation &
                      + ocean%runoff  ! 9.29
         if (window%job%option(opt_balance_freshwater) /= balance_measure) then
            freshwater = freshwater - ocean%freshwater_mean + ocean%ice_freshwater_flux  ! 9.32
         end if
         if (window%job%option(opt_surface) == surface_free) then
            rise = freshwater/water_density
         else
            salting = salt_flux(work%air%salinity, freshwater, ocean%thickness)
         end if
      else
         salting = restoring_salinity(work%air%salinity, ocean%salinity_observed, &
                                      ocean%salinity_restoring_time)
         if (btest(window%used, in_initial_layer_thickness)) then
            salting = salting*ocean%initial_thickness/ocean%thickness  ! 9.36
         end if
      end if
      call put(window, out_evaporation, work%flux%evaporation)
      call put(window, out_freshwater_flux, freshwater)
      call put(window, out_freshwater_heat_flux, freshwater_heat(work%air%sst, freshwater))
      call put(window, out_thickness_tendency, rise)
      call put(window, out_salinity_tendency, salting)
   end subroutine put_water
end module bulkflux_task_ocean_forcing
