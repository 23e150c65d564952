function run_cases(cases_file, results_file)
  % Run large_pond on the cases of `bulkflux validate`, and write the table that it checks.
  rows = regexp(strtrim(fileread(cases_file)), '\r?\n', 'split');
  cells = regexp(rows, ',', 'split');
  cells = vertcat(cells{:});
  column = @(name) str2double(cells(2:end, strcmp(cells(1, :), name)));

  out = large_pond(column('wind_speed'), column('air_temperature'), ...
                   column('specific_humidity'), column('sst'), column('pressure'), ...
                   column('wind_height'), column('temperature_height'), column('humidity_height'));

  names = fieldnames(out)';
  values = struct2cell(out);
  [file, message] = fopen(results_file, 'w');
  assert(file >= 0, 'Cannot write %s: %s', results_file, message);
  fprintf(file, 'case,%s\n', strjoin(names, ','));
  fprintf(file, ['%d', repmat(',%.17g', size(names)), '\n'], [column('case'), values{:}]');
  fclose(file);
end
