   ! Written by tools/fit_profiles.py. Included, as compilers inline only within a file.
   !> psi = t p(t) with t = ln(1 - 16 zeta), for -50 <= zeta <= 0
   elemental real(wp) function kansas_momentum_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.144548779085154e-12_wp)
      p = p*x**2 + ((-9.431427104214504e-10_wp) + x*(5.100516046496164e-11_wp))
      p = p*x**2 + ((-3.182070311728145e-08_wp) + x*(8.720108454980923e-09_wp))
      p = p*x**2 + ((8.482565034252043e-07_wp) + x*(-9.772585128435944e-08_wp))
      p = p*x**2 + ((-4.002732058350558e-05_wp) + x*(5.209580782528865e-06_wp))
      p = p*x**2 + ((2.604521144734497e-03_wp) + x*(-3.668610835540088e-04_wp))
      p = p*x**2 + ((2.500000086065990e-01_wp) + x*(4.687490579879685e-02_wp))
   end function kansas_momentum_fit

   !> psi = t p(t) with t = ln(1 - 16 zeta), for -50 <= zeta <= 0
   elemental real(wp) function kansas_heat_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-7.897290100517362e-13_wp)
      p = p*x**2 + ((-2.279663800223279e-10_wp) + x*(2.618302847372220e-11_wp))
      p = p*x**2 + ((6.736552806875651e-08_wp) + x*(-2.424722831292880e-09_wp))
      p = p*x**2 + ((1.034085520060677e-06_wp) + x*(-5.409022704338285e-07_wp))
      p = p*x**2 + ((2.775286018305404e-06_wp) + x*(8.757868377481136e-06_wp))
      p = p*x**2 + ((1.138456293769372e-06_wp) + x*(-6.533668498692852e-04_wp))
      p = p*x**2 + ((5.000000240519206e-01_wp) + x*(6.249972036193480e-02_wp))
   end function kansas_heat_fit

   !> psi = zeta p(zeta) for 0 <= zeta <= 5
   elemental real(wp) function holtslag_momentum_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.169576935858279e-06_wp)
      p = p*x**2 + ((-7.886802102350560e-04_wp) + x*(4.168725341748293e-05_wp))
      p = p*x**2 + ((-1.087730865428919e-01_wp) + x*(1.062099322157773e-02_wp))
      p = p*x**2 + ((-4.999987170280408e+00_wp) + x*(8.166007876617674e-01_wp))
   end function holtslag_momentum_fit

   !> psi = zeta p(zeta) for 0 <= zeta <= 5
   elemental real(wp) function holtslag_heat_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (7.543420098449200e-08_wp)
      p = p*x**2 + ((2.309338305642741e-05_wp) + x*(-2.017211574402191e-06_wp))
      p = p*x**2 + ((1.329055422874534e-04_wp) + x*(-1.357620867987925e-04_wp))
      p = p*x**2 + ((-9.071732646698601e-02_wp) + x*(6.657248799172354e-03_wp))
      p = p*x**2 + ((-5.000012541502863e+00_wp) + x*(6.501101048217712e-01_wp))
   end function holtslag_heat_fit

   !> psi = zeta p(zeta) for -0.2 <= zeta <= 0
   elemental real(wp) function slight_kansas_momentum_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.107400760607352e+04_wp)
      p = p*x**2 + ((-3.727222532709412e+03_wp) + x*(-9.759343655896992e+03_wp))
      p = p*x**2 + ((-1.343968522970261e+02_wp) + x*(-8.390330453156637e+02_wp))
      p = p*x**2 + ((-3.996680459896239e+00_wp) + x*(-1.951635556327855e+01_wp))
   end function slight_kansas_momentum_fit

   !> psi = zeta p(zeta) for -0.2 <= zeta <= 0
   elemental real(wp) function slight_kansas_heat_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.721880823018934e+05_wp) + x*(-1.774512695022549e+05_wp)
      p = p*x**2 + ((-1.790285156695803e+04_wp) + x*(-7.272308604453612e+04_wp))
      p = p*x**2 + ((-3.835046182459149e+02_wp) + x*(-2.971370998786817e+03_wp))
      p = p*x**2 + ((-7.996428326191356e+00_wp) + x*(-4.734776538764990e+01_wp))
   end function slight_kansas_heat_fit

   !> psi = zeta p(zeta) for 0 <= zeta <= 0.2
   elemental real(wp) function slight_holtslag_momentum_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.048415941503358e-01_wp)
      p = p*x**2 + ((-4.999984428281667e+00_wp) + x*(8.161978426885049e-01_wp))
   end function slight_holtslag_momentum_fit

   !> psi = zeta p(zeta) for 0 <= zeta <= 0.2
   elemental real(wp) function slight_holtslag_heat_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-8.795907965959079e-02_wp)
      p = p*x**2 + ((-4.999990514749348e+00_wp) + x*(6.497164782072966e-01_wp))
   end function slight_holtslag_heat_fit

   !> psi = t p(t) with t = ln(1 + 2 zeta), for 0 <= zeta <= 15
   elemental real(wp) function grachev_momentum_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (3.030751149913559e-07_wp)
      p = p*x**2 + ((2.673128657706071e-06_wp) + x*(-3.721979304879127e-06_wp))
      p = p*x**2 + ((-1.086069393477189e-03_wp) + x*(1.775648611478409e-04_wp))
      p = p*x**2 + ((3.433549298374459e-03_wp) + x*(1.629002593406930e-03_wp))
      p = p*x**2 + ((-1.912503098911244e-01_wp) + x*(-5.783048500540571e-03_wp))
      p = p*x**2 + ((-2.500003360277043e+00_wp) + x*(-9.775090556916564e-01_wp))
   end function grachev_momentum_fit

   !> psi = t p(t) with t = ln(1 + 2 zeta), for 0 <= zeta <= 15
   elemental real(wp) function grachev_heat_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.056345859200005e-05_wp) + x*(5.008546686889016e-07_wp)
      p = p*x**2 + ((-5.462994193115413e-04_wp) + x*(9.807060880777649e-05_wp))
      p = p*x**2 + ((-7.168974498106172e-03_wp) + x*(2.189349287487083e-03_wp))
      p = p*x**2 + ((-3.696229492832144e-02_wp) + x*(1.886886801518165e-02_wp))
      p = p*x**2 + ((-2.077776059512517e-01_wp) + x*(7.604983016984954e-02_wp))
      p = p*x**2 + ((-2.499996254130094e+00_wp) + x*(-7.648253035512365e-05_wp))
   end function grachev_heat_fit

   !> psi = t p(t/(t + 8)) with t = ln(1 - 25 zeta), for -1e5 <= zeta <= 0
   elemental real(wp) function forced_momentum_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (1.897881819043506e+00_wp)
      p = p*x**2 + ((4.518877546863886e-01_wp) + x*(-3.224982227960504e+00_wp))
      p = p*x**2 + ((7.268853075163615e-01_wp) + x*(6.455985711615710e-01_wp))
      p = p*x**2 + ((1.500106403660672e-01_wp) + x*(3.743900380785677e-01_wp))
   end function forced_momentum_fit

   !> psi = t p(t/(t + 8)) with t = ln(1 - 25 zeta), for -1e5 <= zeta <= 0
   elemental real(wp) function free_momentum_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.527047072808744e+00_wp)
      p = p*x**2 + ((-1.172505520753285e+01_wp) + x*(7.684032658896814e+00_wp))
      p = p*x**2 + ((-3.557687148735372e-02_wp) + x*(6.003231682548470e+00_wp))
      p = p*x**2 + ((1.310488498692793e-01_wp) + x*(4.940635976566898e-01_wp))
   end function free_momentum_fit

   !> psi = t p(t/(t + 8)) with t = ln(1 - 25 zeta), for -1e5 <= zeta <= 0
   elemental real(wp) function forced_heat_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (7.900239000202043e+00_wp) + x*(-3.709654737115216e+00_wp)
      p = p*x**2 + ((-2.272479707499043e+00_wp) + x*(-3.174996736371226e+00_wp))
      p = p*x**2 + ((9.767438704887796e-01_wp) + x*(3.305508396082999e-01_wp))
      p = p*x**2 + ((2.999996045979902e-01_wp) + x*(6.600847289621157e-01_wp))
   end function forced_heat_fit

   !> psi = t p(t/(t + 8)) with t = ln(1 - 25 zeta), for -1e5 <= zeta <= 0
   elemental real(wp) function free_heat_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (5.179424652422446e+00_wp)
      p = p*x**2 + ((4.398738651171590e+01_wp) + x*(-2.353602582035872e+01_wp))
      p = p*x**2 + ((2.088153506794646e+01_wp) + x*(-4.178401704707261e+01_wp))
      p = p*x**2 + ((2.037642972199643e+00_wp) + x*(-6.285893772373559e+00_wp))
      p = p*x**2 + ((4.588915495553147e-01_wp) + x*(7.481800441466289e-02_wp))
   end function free_heat_fit

   !> psi = t p(t/(t + 8)) with t = ln(1 - 25 zeta), for -1e5 <= zeta <= 0
   elemental real(wp) function forced_first_guess_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-6.203631635688102e-01_wp) + x*(1.373550529782674e+00_wp)
      p = p*x**2 + ((4.312371519507361e-01_wp) + x*(-1.789487735144906e+00_wp))
      p = p*x**2 + ((6.691074252183572e-01_wp) + x*(4.724119948639305e-01_wp))
      p = p*x**2 + ((1.800093396375434e-01_wp) + x*(3.954189653135036e-01_wp))
   end function forced_first_guess_fit

   !> psi = t p(t/(t + 8)) with t = ln(1 - 25 zeta), for -1e5 <= zeta <= 0
   elemental real(wp) function free_first_guess_fit(x) result(p)  ! [1]
      real(wp), intent(in) :: x  !! [1]

      p = (-1.612028871691901e+00_wp)
      p = p*x**2 + ((-1.201075698397821e+01_wp) + x*(7.935394435242797e+00_wp))
      p = p*x**2 + ((-5.120435663974598e-02_wp) + x*(6.143097649176884e+00_wp))
      p = p*x**2 + ((1.291958443440533e-01_wp) + x*(4.899035726966411e-01_wp))
   end function free_first_guess_fit
