//! W's substitution so far, as a list of bindings.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::constraint::{Equation, SolveError};
use crate::limits;
use crate::solve::{Resolved, SolutionView, TextbookSolver};
use crate::types::{Scheme, Substitution, Type, Types};

/// Applying a substitution costs more for each node than any other traversal.
const NODE_COST: usize = 4;

/// The composition of every unifier so far.
pub struct Bindings {
    /// An image may hold variables that are bound later in the list.
    list: Substitution,
    solver: TextbookSolver,
    /// While generalising: the variables free in Γ.
    pub non_generic: FxHashSet<Type>,
}

impl Bindings {
    pub fn new(recursive: bool) -> Self {
        Self {
            list: Substitution::default(),
            solver: TextbookSolver { recursive, ..TextbookSolver::default() },
            non_generic: FxHashSet::default(),
        }
    }

    /// The number of bindings.
    pub fn len(&self) -> usize {
        self.list.iter().len()
    }

    /// The equation under the substitution, and its unifier, which is composed into it.
    pub fn unify(
        &mut self,
        types: &mut Types,
        (left, right): Equation,
    ) -> Result<(Equation, Option<Substitution>), SolveError> {
        let sides = self.apply(types, &[left, right])?;
        let equation = (sides[0], sides[1]);
        let unifier = self.solver.unify(types, &[equation])?.ok();
        for (var, ty) in unifier.iter().flat_map(Substitution::iter) {
            self.list.bind(var, ty);
        }
        Ok((equation, unifier))
    }

    /// The composition of the bindings from `start` on.
    pub fn since(&mut self, types: &mut Types, start: usize) -> Result<Substitution, SolveError> {
        let variables: Vec<Type> = self.list.iter().skip(start).map(|(var, _)| var).collect();
        let images = self.apply(types, &variables)?;
        Ok(variables.into_iter().zip(images).collect())
    }

    /// A scheme with the substitution applied to its free variables.
    pub fn scheme(&mut self, types: &mut Types, scheme: &Scheme) -> Result<Scheme, SolveError> {
        let free = scheme.free_variables(types);
        let images: Substitution = free.iter().copied().zip(self.apply(types, &free)?).collect();
        Ok(scheme.map(types, |var| images.get(var)))
    }

    /// The types under the substitution.
    pub fn apply(&mut self, types: &mut Types, roots: &[Type]) -> Result<Vec<Type>, SolveError> {
        let mut images: FxHashMap<Type, Type> = FxHashMap::default();
        let mut stack: Vec<(Type, bool)> = roots.iter().map(|root| (*root, false)).collect();
        while let Some((ty, parts_done)) = stack.pop() {
            let bound = self.list.get(ty);
            if parts_done {
                let image = match (bound, types.as_con(ty)) {
                    (Some(bound), _) => images[&bound],
                    (None, Some((con, parts))) => {
                        let parts: Vec<Type> = parts.iter().map(|part| images[part]).collect();
                        types.con(con, &parts)
                    }
                    (None, None) => ty,
                };
                // The next look-up need not follow the same chain again.
                if bound.is_some() {
                    self.list.bind(ty, image);
                }
                images.insert(ty, image);
            } else if !images.contains_key(&ty) {
                stack.push((ty, true));
                stack.extend(bound.iter().chain(types.arguments(ty)).map(|part| (*part, false)));
            }
        }
        self.solver.work += NODE_COST * (images.len() + 1);
        if self.solver.work > limits::WORK {
            return Err(limits::work().into());
        }
        types.reserve(0)?;
        Ok(roots.iter().map(|root| images[root]).collect())
    }
}

impl SolutionView for Bindings {
    fn head(&mut self, types: &Types, mut ty: Type) -> Type {
        while let Some(next) =
            self.list.get(ty).or(types.expansion(ty)).or(types.as_mu(ty).map(|(_, body)| body))
        {
            ty = next;
        }
        ty
    }

    fn is_local(&self, _: &Types, head: Type) -> bool {
        !self.non_generic.contains(&head)
    }

    fn keep_monomorphic(&mut self, types: &Types, ty: Type) {
        let mut stack = vec![ty];
        while let Some(ty) = stack.pop() {
            if self.non_generic.insert(ty) {
                stack.extend(self.list.get(ty).iter().chain(types.arguments(ty)));
            }
        }
    }

    fn resolve(&mut self, types: &mut Types, ty: Type) -> Result<Resolved, SolveError> {
        let body = self.solved(types, ty)?;
        let nodes = types.postorder(&[body]);
        // What a `μ` binds is not for a `let` to quantify.
        self.non_generic.extend(nodes.iter().filter_map(|node| Some(types.as_mu(*node)?.0)));
        Ok(Resolved { body, nodes })
    }

    fn solved(&mut self, types: &mut Types, ty: Type) -> Result<Type, SolveError> {
        Ok(self.apply(types, &[ty])?[0])
    }
}
