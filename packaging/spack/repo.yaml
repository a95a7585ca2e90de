repo:
  namespace: resfront
