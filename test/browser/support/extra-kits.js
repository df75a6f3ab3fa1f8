/** The kits of frameworks that the root does not install. The integration suite serves its own. */
export const extraKits = [];
