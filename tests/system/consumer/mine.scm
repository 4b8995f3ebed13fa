(scheme my-trees (color node (chld node)))
