!> The choices that make a scheme of Monin-Obukhov similarity.
module bulkflux_similarity_parts
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   implicit none
   private
   public :: parts_are_usable

   integer, parameter, public :: functions_kondo = 0, functions_businger = 1, &
                                 functions_linear = 2, functions_ito = 3
   integer, parameter, public :: roughness_kondo = 0, roughness_charnock = 1, &
                                 roughness_smooth = 2, roughness_fixed = 3
   integer, parameter, public :: sublayer_kondo = 0, sublayer_none = 1, sublayer_owen_thomson = 2, &
                                 sublayer_sheppard = 3, sublayer_kondo_fit = 4
   integer, parameter, public :: buoyancy_dry = 0, buoyancy_moist = 1

   type, bind(c), public :: similarity_parts
      integer(c_int) :: functions = functions_kondo, roughness = roughness_kondo, &
                        sublayer = sublayer_kondo, buoyancy = buoyancy_dry
      real(c_double) :: charnock = 0          !! For roughness_charnock [1]
      real(c_double) :: roughness_length = 0  !! The fixed z0, or a floor on any other [m or cm]
   end type similarity_parts

contains

   pure logical function parts_are_usable(parts) result(usable)
      type(similarity_parts), intent(in) :: parts

      usable = min(parts%functions, parts%roughness, parts%sublayer, parts%buoyancy) >= 0 &
               .and. parts%functions <= functions_ito .and. parts%roughness <= roughness_fixed &
               .and. parts%sublayer <= sublayer_kondo_fit .and. parts%buoyancy <= buoyancy_moist &
               .and. parts%roughness_length >= 0 .and. parts%roughness_length <= 10
      if (parts%roughness == roughness_fixed) usable = usable .and. parts%roughness_length > 0
      if (parts%roughness == roughness_charnock) then
         usable = usable .and. parts%charnock > 0 .and. parts%charnock <= 1
      end if
   end function parts_are_usable
end module bulkflux_similarity_parts
