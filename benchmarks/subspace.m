% Fits Octave's subspace methods at several orders: octave subspace.m DATA.mat OUT.mat
% DATA.mat has y, u and candidates, whose rows are [method, order]. OUT.mat gets {A, B, C, D, K} for each, or {} on failure.
pkg load control
warning off
files = argv();
load(files{1});
methods = {@n4sid, @moesp, @moen4};
models = cell(rows(candidates), 1);
for k = 1:rows(candidates)
  try
    [sys, ~, info] = methods{candidates(k, 1)}(iddata(y, u), candidates(k, 2));
    models{k} = {sys.a, sys.b, sys.c, sys.d, info.K};
  catch
    models{k} = {};
  end
end
save("-v7", files{2}, "models");
