!> The choices that make a scheme of Monin-Obukhov similarity.
module bulkflux_parts
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_coare_roughness, only: roughness
   use bulkflux_finite, only: is_finite
   use bulkflux_types, only: most_parameters
   implicit none
   private
   public :: parameters_from_parts, parts_are_usable, parts_from_parameters

   integer, parameter, public :: functions_kondo = 0, functions_businger = 1, &
                                 functions_linear = 2, functions_ito = 3
   integer, parameter, public :: roughness_kondo = 0, roughness_charnock = 1, &
                                 roughness_smooth = 2, roughness_fixed = 3
   integer, parameter, public :: sublayer_kondo = 0, sublayer_none = 1, sublayer_owen_thomson = 2, &
                                 sublayer_sheppard = 3, sublayer_kondo_fit = 4
   integer, parameter, public :: buoyancy_dry = 0, buoyancy_moist = 1
   !> Where each part stands among the scheme's parameters
   integer, parameter, public :: part_functions = 1, part_roughness = 2, part_sublayer = 3, &
                                 part_buoyancy = 4, part_charnock = 5, part_roughness_length = 6

   type, bind(c), public :: similarity_parts
      integer(c_int) :: functions = functions_kondo, roughness = roughness_kondo, &
                        sublayer = sublayer_kondo, buoyancy = buoyancy_dry
      real(c_double) :: charnock = 0          !! For roughness_charnock [1]
      real(c_double) :: roughness_length = 0  !! The fixed z0, or a floor on any other [m or cm]
   end type similarity_parts

contains

   pure function parameters_from_parts(parts) result(p)
      type(similarity_parts), intent(in) :: parts
      real(real64) :: p(most_parameters)  !! [each its own]

      p = 0
      p([part_functions, part_roughness, part_sublayer, part_buoyancy]) = &
         [parts%functions, parts%roughness, parts%sublayer, parts%buoyancy]
      p([part_charnock, part_roughness_length]) = [parts%charnock, parts%roughness_length]
   end function parameters_from_parts

   pure type(similarity_parts) function parts_from_parameters(p) result(parts)
      real(real64), intent(in) :: p(most_parameters)  !! [each its own]

      parts = similarity_parts(int(p(part_functions)), int(p(part_roughness)), &
                               int(p(part_sublayer)), int(p(part_buoyancy)), p(part_charnock), &
                               p(part_roughness_length))
   end function parts_from_parameters

   pure logical function parts_are_usable(parts) result(usable)
      type(similarity_parts), intent(in) :: parts

      usable = is_finite(parts%charnock) .and. is_finite(parts%roughness_length)
      if (.not. usable) return
      usable = min(parts%functions, parts%roughness, parts%sublayer, parts%buoyancy) >= 0 &
               .and. parts%functions <= functions_ito .and. parts%roughness <= roughness_fixed &
               .and. parts%sublayer <= sublayer_kondo_fit .and. parts%buoyancy <= buoyancy_moist &
               .and. parts%roughness_length >= 0 .and. parts%roughness_length <= 10
      if (parts%roughness == roughness_fixed) usable = usable .and. parts%roughness_length > 0
      if (parts%roughness == roughness_charnock) then
         usable = usable .and. parts%charnock > 0 .and. parts%charnock <= 1
      end if
   end function parts_are_usable
end module bulkflux_parts
