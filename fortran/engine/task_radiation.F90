!> The task that gives the radiation alone: the sun's height, sunlight, albedo and longwave.
module bulkflux_task_radiation
   use bulkflux_block, only: block_t, set_input_flags
   use bulkflux_job, only: job_t
   use bulkflux_kinds, only: lk
   use bulkflux_quantities, only: in_mask, in_sst, n_inputs, n_outputs, out_albedo, out_flag, &
      out_longwave_down, out_longwave_net, out_shortwave_down, out_solar_altitude
   use bulkflux_radiation, only: longwave_flux
   use bulkflux_radiation_input, only: add_albedo_needs, add_longwave_needs, add_sun_needs, &
      add_sunlight_needs
   use bulkflux_store, only: store_flag, store_output
   use bulkflux_sun, only: solar_altitude
   use bulkflux_task_fluxes, only: load_surface_state, workspace_t
   implicit none
   private
   public :: add_radiation_needs, compute_radiation

   integer, parameter, public :: radiation_outputs(*) = [out_flag, out_solar_altitude, &
      out_shortwave_down, out_albedo, out_longwave_down, out_longwave_net]

contains

   pure subroutine add_radiation_needs(job, given, wanted, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs), wanted(n_outputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      needed(in_mask) = .true.
      if (wanted(out_solar_altitude)) call add_sun_needs(needed)
      if (wanted(out_shortwave_down)) call add_sunlight_needs(given, needed)
      if (wanted(out_albedo)) call add_albedo_needs(job, given, needed)
      if (wanted(out_longwave_down) .or. wanted(out_longwave_net)) then
         call add_longwave_needs(job, given, needed)
      end if
      if (wanted(out_longwave_net)) needed(in_sst) = .true.
   end subroutine add_radiation_needs

   subroutine compute_radiation(blk, work)
      type(block_t), intent(inout) :: blk
      type(workspace_t), intent(inout) :: work

      call load_surface_state(blk, work)
      call set_input_flags(blk, work%flux%flag)
      if (blk%job%wanted(out_solar_altitude)) then
         call store_output(blk, out_solar_altitude, solar_altitude(work%radiation%sun))
      end if
      call store_output(blk, out_shortwave_down, work%radiation%shortwave_down)
      call store_output(blk, out_albedo, work%radiation%albedo)
      call store_output(blk, out_longwave_down, work%state%longwave_down)
      call store_output(blk, out_longwave_net, &
                        longwave_flux(work%state%longwave_down, work%state%sst))
      call store_flag(blk, work%flux%flag)
   end subroutine compute_radiation
end module bulkflux_task_radiation
