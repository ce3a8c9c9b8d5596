import { Field, Form } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { signIn, signInError } from "./session";

export function SignIn({ title, hint }: { title: string; hint: string }) {
  return (
    <main class="welcome">
      <img src="/icon.svg" alt="" width="44" height="44" />
      <h1>{title}</h1>
      <p class="muted">{hint}</p>
      <Form onSubmit={(typed) => void signIn(typed("token"))}>
        <Field label="Link or token">
          <input name="token" type="password" autocomplete="off" required />
        </Field>
        {signInError.value && <Notice tone="bad">{signInError.value}</Notice>}
        <button class="primary">Sign in</button>
      </Form>
    </main>
  );
}
