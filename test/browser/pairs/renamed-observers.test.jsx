import { expect } from '@open-wc/testing';
import { observe, wire } from 'strux/core';
import { diagnose } from 'strux/devtools';
import { reset } from 'strux/testing';
import { kits } from '../support/kits.jsx';
import { nextTask, takeWarnings } from '../support/page.js';

const rules = { Cart: { count: true } };

/** The names that have been warned about by the next task. */
async function warnedNames() {
  await nextTask();
  return takeWarnings().map((warning) => /"(.*)".*struxName.*keepNames/.exec(warning)[1]);
}

for (const kit of kits) {
  describe(`a class in ${kit.label} that only observes, and has no struxName,`, () => {
    const classNamed = (name, Base = kit.define(undefined)) =>
      Object.defineProperty(class extends Base {}, 'name', { value: name });

    for (const name of ['e', 'tQe', '_Badge', 'Badge2']) {
      it(`draws one warning as "${name}", mounted after its wiring`, async () => {
        wire({ Badge: rules });
        await kit.place(classNamed(name));
        expect(await warnedNames()).to.eql([name]);
        await kit.place(classNamed(name));
        wire({ Badge: rules });
        expect(await warnedNames()).to.eql([]);
      });

      it(`draws one warning as "${name}", mounted before its wiring`, async () => {
        await kit.place(classNamed(name));
        wire({});
        expect(await warnedNames()).to.eql([]);
        wire({ Badge: rules });
        wire({ Badge: rules });
        expect(await warnedNames()).to.eql([name]);
      });
    }

    describe('and no handler,', () => {
      const into = (key) => ({ Cart: { count: { into: key } } });
      function placeMute(name, state = { shown: 0 }) {
        const Mute = classNamed(name, kit.define(undefined, { state }));
        Mute.prototype.componentTakesState = undefined;
        return kit.place(Mute);
      }

      it('draws a warning if into rules for its keys wait, whichever loads first', async () => {
        await placeMute('e');
        await placeMute('e', { other: 0 });
        expect(await warnedNames()).to.eql([]);
        wire({ Badge: into('shown') });
        expect(await warnedNames()).to.eql(['e']);
        await placeMute('Badge2');
        expect(await warnedNames()).to.eql(['Badge2']);
      });

      it('draws none for rules that need other keys or a handler, or have their observer', async () => {
        wire({
          Badge: into('other'),
          Header: { ...into('shown'), Session: { user: true } },
          Present: into('shown'),
        });
        observe({}, () => {}, { name: 'Present' });
        for (const name of ['e', 'Badge2', 'Present2']) await placeMute(name);
        expect(await warnedNames()).to.eql([]);
      });
    });

    it('draws no second warning when it publishes too', async () => {
      wire({ Badge: rules });
      await (await kit.place(classNamed('e'))).set({ count: 1 });
      expect(await warnedNames()).to.eql(['e']);
    });

    it('is listed by diagnose, until a rule names it', async () => {
      const isListed = () => diagnose().some(({ code }) => code === 'renamed-class');
      wire({ Badge: rules });
      await kit.place(classNamed('Ad'));
      expect(await warnedNames()).to.eql(['Ad']);
      expect(isListed()).to.equal(true);
      wire({ Ad: rules });
      expect(isListed()).to.equal(false);
    });

    it('draws none if its name is deliberate, named by a rule, or ordinary', async () => {
      wire({ Badge: rules, A: { B: { count: true } } });
      await kit.place(kit.define('e'));
      await kit.place(classNamed('t'), 'n');
      for (const name of ['A', 'B', 'Nav', 'Step2']) await kit.place(classNamed(name));
      expect(await warnedNames()).to.eql([]);
    });

    it("draws none with its own or an ancestor's rules, or with no handler", async () => {
      wire({ Badge: rules });
      const Own = classNamed('e');
      Own.takesStateWhen(rules, { catchUp: true });
      const Mute = classNamed('r');
      Mute.prototype.componentTakesState = undefined;
      for (const Type of [Own, classNamed('t', Own), Mute]) await kit.place(Type);
      expect(await warnedNames()).to.eql([]);
    });

    it('draws none while every wired name has, or has had, an observer', async () => {
      wire({ Present: rules, Gone: rules });
      observe({}, () => {}, { name: 'Present' });
      reset();
      observe({}, () => {}, { name: 'Gone' })();
      await kit.place(classNamed('e'));
      expect(await warnedNames()).to.eql([]);
    });

    it('draws none if it has left, or has been given a name, when the wiring loads', async () => {
      const [gone, named] = [await kit.place(classNamed('e')), await kit.place(classNamed('t'))];
      await nextTask();
      gone.leave();
      named.rename('Row/1');
      wire({ Badge: rules });
      expect(await warnedNames()).to.eql([]);
    });
  });
}
