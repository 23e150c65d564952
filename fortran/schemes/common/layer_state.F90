!> What the models of the diurnal warm layer share: the state, and the place and time of a record.
module bulkflux_warm_layer
   use bulkflux_kinds, only: nb, wp
   implicit none
   private

   !> The columns of a layer's state. All zeros is the state before the first record. Python's users
   !> store them under these names. ECMWF's layer reads only the stage, the time and the warming.
   integer, parameter, public :: &
      layer_stage = 1, &          !! 0 before any record, 1 until a morning, 2 at rest, 3 active
      layer_local_time = 2, &     !! Of the last record [s]
      layer_heat = 3, &           !! Accumulated [J m-2]
      layer_momentum = 4, &       !! Accumulated [N s m-2]
      layer_depth = 5, &          !! [m]
      layer_absorbed = 6, &       !! The share of the sunlight that it keeps [1]
      layer_warming = 7, &        !! From its base to its top [K]
      layer_stress = 8, &         !! At the last record [N m-2]
      layer_heat_flux = 9, &      !! Sensible, latent, rain and snow heat then [W m-2]
      layer_skin_depression = 10  !! At the last record [K]
   integer, parameter, public :: layer_size = layer_skin_depression

   type, public :: place_t
      real(wp) :: time_of_day(nb)  !! UTC [s]
      real(wp) :: longitude(nb)    !! [degree]
   end type place_t
end module bulkflux_warm_layer
