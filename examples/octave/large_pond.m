function out = large_pond(wind, air, q, sst, pressure, zu, zt, zq)
  % Large and Pond (1982), as in equations 9.25 to 9.27 of the MRI.COM manual.
  % Inputs are arrays of one size, in m/s, degC, kg/kg, degC and hPa; the heights are in m.
  % Outputs are SI. Heat is positive into the ocean, and evaporation is positive upward.
  density = 1.205;
  heat_capacity = 1004.67;
  karman = 0.4;
  latent_heat = 4186 * (594.9 - 0.5 * sst);
  vapor_pressure = 0.98 * 6.1078 * 10 .^ (7.5 * sst ./ (237.3 + sst));
  q_sea = 0.62197 * vapor_pressure ./ (pressure - 0.378 * vapor_pressure);

  % At 10 m, C_H and C_E are these multiples of sqrt(C_D).
  heat = 0.018 + (0.0327 - 0.018) * (sst > air);
  moisture = 0.0346;

  % A logarithmic profile: the value at height z as a share of that at 10 m.
  share = @(slope, z) 1 + slope / karman .* log(z / 10);
  u10 = wind;
  for pass = 1:50
    wind_share = share(sqrt(drag_at_10m(min(u10, 50))), zu);  % The cap keeps storms solvable.
    u10 = wind ./ wind_share;
  end

  root_drag = sqrt(drag_at_10m(u10)) ./ wind_share;
  out.drag_coefficient = root_drag .^ 2;
  out.heat_coefficient = root_drag .* heat ./ share(heat, zt);
  out.moisture_coefficient = root_drag .* moisture ./ share(moisture, zq);

  flow = density * wind;
  out.stress = flow .* out.drag_coefficient .* wind;
  out.sensible_heat_flux = heat_capacity * flow .* out.heat_coefficient .* (air - sst);
  out.evaporation = flow .* out.moisture_coefficient .* (q_sea - q);
  out.latent_heat_flux = -latent_heat .* out.evaporation;
end

function drag = drag_at_10m(u10)
  drag = 4.9e-4 + 6.5e-5 * u10;
  drag(u10 < 10) = 1.14e-3;
end
