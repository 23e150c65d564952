!> The drag and the roughness lengths of Andreas' schemes. Logarithms are of lengths over 10 m.
module bulkflux_andreas_roughness
   use bulkflux_aerobulk_air, only: gravity
   use bulkflux_constants, only: standard_height
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vexp_short, vlog_short
   implicit none
   private
   public :: ice_roughness, ice_scalar_roughness, sea_friction_velocity, sea_scalar_roughness

contains

   !> u* is a hyperbola in the neutral wind at 10 m, which is wind - shift u*. One step of Newton's
   !> method towards that, where plain substitution would swing in stable air.
   pure function sea_friction_velocity(wind, shift, guess) result(u_star)
      real(wp), intent(in) :: wind(nb), guess(nb)  !! [m s-1]
      real(wp), intent(in) :: shift(nb)            !! [1]
      real(wp), dimension(nb) :: u_star, excess, root  !! [m s-1]
      real(wp) :: gain(nb)  !! Times the root [m s-1]

      excess = max(wind - shift*guess, 0.1_wp) - 8.271_wp
      root = sqrt(0.12_wp*excess**2 + 0.181_wp)
      u_star = 0.239_wp + 0.0433_wp*(excess + root)
      gain = max(shift, 0.0_wp)*0.0433_wp*(root + 0.12_wp*excess)
      u_star = (root*u_star + gain*guess)/(root + gain)
   end function sea_friction_velocity

   !> Liu, Katsaros and Businger (1979): z0 A R^(b - 1) in bands of the roughness Reynolds number.
   !> Departure: past the last band it is the least length, where AeroBulk has the greatest.
   pure subroutine sea_scalar_roughness(log_z0, u_star, viscosity, log_z0t, log_z0q, margin)
      real(wp), intent(in) :: log_z0(nb)                 !! [1]
      real(wp), intent(in) :: u_star(nb)                 !! [m s-1]
      real(wp), intent(in) :: viscosity(nb)              !! [m2 s-1]
      real(wp), intent(out) :: log_z0t(nb), log_z0q(nb)  !! [1]
      real(wp), intent(inout) :: margin(nb)              !! Made negative past the last band [1]
      !> Each band's upper edge, and its ln A and b for heat and for vapour [1]
      real(wp), parameter :: edge(8) = log([0.11_wp, 0.825_wp, 3.0_wp, 10.0_wp, 30.0_wp, &
                                            100.0_wp, 300.0_wp, 1000.0_wp]), &
         heat_a(8) = log([0.177_wp, 1.376_wp, 1.026_wp, 1.625_wp, 4.661_wp, 34.904_wp, &
                          1667.19_wp, 5.88e5_wp]), &
         heat_b(8) = [0.0_wp, 0.929_wp, -0.599_wp, -1.018_wp, -1.475_wp, -2.067_wp, -2.907_wp, &
                      -3.935_wp], &
         vapor_a(8) = log([0.292_wp, 1.808_wp, 1.393_wp, 1.956_wp, 4.994_wp, 30.709_wp, &
                           1448.68_wp, 2.98e5_wp]), &
         vapor_b(8) = [0.0_wp, 0.826_wp, -0.528_wp, -0.870_wp, -1.297_wp, -1.845_wp, -2.682_wp, &
                       -3.616_wp]
      real(wp), parameter :: least = log(1.0e-9_wp/standard_height), &
                             most = log(0.05_wp/standard_height)  !! [1]
      real(wp), dimension(nb) :: log_viscous, log_reynolds  !! [1]
      real(wp) :: heat, vapor  !! ln of each length over nu/u* [1]
      integer :: band, i

      log_viscous = vlog_short(viscosity/(u_star*standard_height))
      log_reynolds = min(log_z0, log(0.0025_wp/standard_height)) - log_viscous
      margin = min(margin, edge(8) - log_reynolds)
      do i = 1, nb
         heat = 2*least
         vapor = 2*least
         do band = size(edge), 1, -1
            heat = merge(heat_a(band) + heat_b(band)*log_reynolds(i), heat, &
                         log_reynolds(i) <= edge(band))
            vapor = merge(vapor_a(band) + vapor_b(band)*log_reynolds(i), vapor, &
                          log_reynolds(i) <= edge(band))
         end do
         log_z0t(i) = min(max(log_viscous(i) + heat, least), most)
         log_z0q(i) = min(max(log_viscous(i) + vapor, least), most)
      end do
   end subroutine sea_scalar_roughness

   !> Smooth flow, blowing snow, and the ice's own roughness.
   pure function ice_roughness(u_star, viscosity) result(z0)
      real(wp), intent(in) :: u_star(nb)     !! [m s-1]
      real(wp), intent(in) :: viscosity(nb)  !! [m2 s-1]
      real(wp) :: z0(nb)                     !! [m]

      z0 = 0.135_wp*viscosity/u_star &
           + (0.035_wp/gravity)*u_star**2*(1 + 5*vexp_short(-min(10*u_star - 1.8_wp, 7.0_wp)**2))
   end function ice_roughness

   !> Andreas (1987). That roughness never gives the smooth band, R <= 0.135.
   pure subroutine ice_scalar_roughness(log_z0, reynolds, log_z0t, log_z0q)
      real(wp), intent(in) :: log_z0(nb), reynolds(nb)   !! [1]
      real(wp), intent(out) :: log_z0t(nb), log_z0q(nb)  !! [1]
      real(wp) :: l(nb)  !! [1]

      l = vlog_short(max(reynolds, 0.135_wp))
      log_z0t = log_z0 + merge(0.149_wp - 0.550_wp*l, 0.317_wp - l*(0.565_wp + 0.183_wp*l), &
                               reynolds < 2.5_wp)
      log_z0q = log_z0 + merge(0.351_wp - 0.628_wp*l, 0.396_wp - l*(0.512_wp + 0.180_wp*l), &
                               reynolds < 2.5_wp)
   end subroutine ice_scalar_roughness
end module bulkflux_andreas_roughness
