\\ The rooted trees on 4000 vertices, by the plain recurrence. s[k] sums d * a[d] over d | k.
n = 4000; a = vector(n); s = vector(n); a[1] = 1;
for(m = 1, n - 1, s[m] = sumdiv(m, d, d * a[d]); a[m + 1] = sum(k = 1, m, s[k] * a[m + 1 - k]) / m);
print(a[n]);
quit
